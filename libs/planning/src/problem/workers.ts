import {
  addTo,
  type Availability,
  breaksOf,
  clip,
  FOREVER,
  HOUR,
  hoursIn,
  hoursWorkedBy,
  type Interval,
  isCertified,
  keyOf,
  levelAfterShift,
  levelOf,
  overtimeLeftInWeek,
  type Period,
  permittedUntil,
  type PlantState,
  regularHours,
  stayOnWindows,
  subtract,
  unqualified,
  type UnreportedWork,
  weekOf,
  workingTimeOf,
} from '@shiftloop/plant';
import type { WorkLimits } from './problem';
import type { Ability, Worker } from './problem';

const ABLE_FOR_EVER: Ability = {
  level: 1,
  nextStepLevel: 1,
  nextLevel: 1,
  certified: true,
  until: FOREVER,
};

/** One object for all, which on a large plant is most of what crosses to the solver's thread. */
const UNTRAINED: Ability = {
  level: 0,
  nextStepLevel: 0,
  nextLevel: 0,
  certified: false,
  until: FOREVER,
};

const NO_LIMITS = { inDay: Infinity, inWeek: Infinity };

/** What is left of a limit for the shift, in each period. */
export type Allowance = (limitIn: (period: number) => number | undefined, key: string) => number[];

export interface WorkerSources {
  availability: Availability;
  periods: Period[];
  /** Cuts a period's windows to what a plan can use. */
  usable: (windows: Interval[], period: number) => Interval[];
  remaining: Period;
  allowance: Allowance;
  /** By limit, the issued hours of the running shift so far. */
  used: Map<string, number>;
  underWay: UnreportedWork;
}

export function workersOf(state: PlantState, sources: WorkerSources): Worker[] {
  const { availability, periods, remaining, usable, underWay } = sources;
  const operated = new Map(state.progress.operators);
  for (const action of state.progress.actions ?? [])
    if (action.type === 'operate') operated.set(action.worker, action.machine);
  const gains = new Map<string, number>();
  for (const { worker, skill, gain } of underWay.gains) addTo(gains, keyOf(worker, skill), gain);

  const employed = [...state.workers].filter(([, worker]) => worker.employed);
  return employed.map(([id, { qualifications, pattern }]) => {
    const windows = periods.map((period, index) =>
      usable(workingWindows(state, availability, id, period), index),
    );
    const limits = limitsOf(state, id, sources);

    const hours = windows.map((open, index) => Math.min(hoursIn(open), limits[index]!.allowance));
    const present = clip(availability.ofWorker(id, periods[0]!), remaining);
    const staysThroughout =
      subtract([remaining], [...present, ...breaksOf(state.definition, pattern, periods[0]!)])
        .length === 0 && hoursIn(present) <= limits[0]!.allowance;
    const { recent, recentOvertime } = hoursWorkedBy(state, id, periods[0]!);
    const abilities = state.definition.skills.map((skill) => {
      if (!qualifications.has(skill.id) && !gains.has(keyOf(id, skill.id))) return UNTRAINED;
      const qualification = qualifications.get(skill.id) ?? unqualified();
      const gained = qualification.gained + (gains.get(keyOf(id, skill.id)) ?? 0);
      return {
        level: levelOf(qualification),
        nextStepLevel: levelOf({ ...qualification, gained }),
        nextLevel: levelAfterShift({ ...qualification, gained }, skill),
        certified: isCertified(qualification, Math.max(state.time, state.period.from)),
        until: permittedUntil(qualification),
      };
    });
    return {
      id,
      windows,
      hours,
      outages: availability.absencesOf(id),
      pattern,
      tenures: [],
      limits,
      recent: {
        hours: recent + (sources.used.get(keyOf('worker', id)) ?? 0),
        overtime: recentOvertime,
      },
      staysThroughout,
      attends: present,
      operates: operated.get(id),
      abilities: [...abilities, ABLE_FOR_EVER],
    };
  });
}

/** When a worker could work, overtime included. */
export function workingWindows(
  state: PlantState,
  availability: Availability,
  id: string,
  period: Period,
): Interval[] {
  const stayOn = stayOnWindows(state.definition, state.workers.get(id)!.pattern, period);
  return stayOn.length > 0
    ? subtract(stayOn, availability.absencesOf(id))
    : availability.ofWorker(id, period);
}

function limitsOf(
  state: PlantState,
  id: string,
  { periods, allowance, used }: WorkerSources,
): WorkLimits[] {
  const { definition } = state;
  const { pattern } = state.workers.get(id)!;
  const key = keyOf('worker', id);
  const regular = periods.map((period) => regularHours(definition, pattern, period));
  const inWeek = periods.map((period) => overtimeLeftInWeek(state, id, period));
  const usedSoFar = used.get(key) ?? 0;
  const allowed = allowance(
    (period) =>
      regular[period]! + Math.min(definition.overtime?.hoursPerShift ?? 0, inWeek[period]!),
    key,
  );
  const overtimeSoFar = Math.max(0, usedSoFar - regular[0]!);
  const { hoursPerDay, hoursPerWeek } = workingTimeOf(definition, pattern);
  const leftIn = (period: Period): Pick<WorkLimits, 'inDay' | 'inWeek'> => {
    if (Math.min(hoursPerDay, hoursPerWeek) === Infinity) return NO_LIMITS;
    const { inDay, inWeek } = hoursWorkedBy(state, id, period);
    return {
      inDay: Math.max(0, hoursPerDay - inDay - (period.day === state.period.day ? usedSoFar : 0)),
      inWeek: Math.max(
        0,
        hoursPerWeek - inWeek - (weekOf(period) === weekOf(state.period) ? usedSoFar : 0),
      ),
    };
  };
  const left = periods.map(leftIn);
  return periods.map((period, index) => ({
    inDay: left[index]!.inDay,
    inWeek: left[index]!.inWeek,
    allowance: Math.min(allowed[index]!, left[index]!.inDay, left[index]!.inWeek),
    regular: Math.max(
      0,
      regular[index]! - (period.shiftEnd === state.period.shiftEnd ? usedSoFar : 0),
    ),
    overtimeInWeek: Math.max(
      0,
      inWeek[index]! - (weekOf(period) === weekOf(state.period) ? overtimeSoFar : 0),
    ),
  }));
}

/** When in a period a worker is present and not barred from a skill, whatever the level. */
export function permittedWindows(worker: Worker, skill: number, period: number): Interval[] {
  return clip(worker.windows[period]!, { from: -FOREVER, to: worker.abilities[skill]!.until });
}

export function permittedHours(worker: Worker, skill: number, period: number): number {
  const hours = worker.hours[period]!;
  if (hours === 0 || worker.abilities[skill]!.until === FOREVER) return hours;
  return Math.min(hours, hoursIn(permittedWindows(worker, skill, period)));
}

/** The most of `hours` that whole slots can fill. */
export function wholeSlots(hours: number, slotMs: number): number {
  return slotMs === 0 ? hours : (Math.floor((hours * HOUR + 1) / slotMs) * slotMs) / HOUR;
}
