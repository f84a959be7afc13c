import {
  Availability,
  calendarOf,
  clip,
  DEFAULT_POLICY,
  hoursIn,
  type Interval,
  type PlantState,
  type Policy,
  sumOf,
  unreportedWork,
  type WorkAction,
  workDone,
} from '@shiftloop/plant';
import { scheduledTraining } from './cross-training';
import { materialsOf } from './materials';
import { hoursToMake, isWanted, operationsOf, serving } from './operations';
import type { Material, Operation, Problem, Skill } from './problem';
import { onSlots, remainingTime, slotMsOf } from './remaining-time';
import { standingBookings } from './standing';
import { wholeSlots, workersOf } from './workers';

const LARGE_WORKFORCE = 100;

/** Turns a state into the question "what should be done from now on?". */
export function problemOf(state: PlantState, policy?: Policy): Problem {
  const { definition } = state;
  const { control } = definition;
  const remaining = remainingTime(state);
  const slotMs = slotMsOf(state);
  const window = calendarOf(definition).take(
    Math.max(control.horizon, control.window) + 1,
    state.period.from,
  );
  const horizon = window.slice(0, control.horizon);

  const availability = new Availability(state);
  const usable = (windows: Interval[], period: number): Interval[] =>
    period > 0 ? windows : onSlots(clip(windows, remaining), state.period.from, slotMs);
  // Work that is under way and not yet reported must not be planned a second time.
  const underWay = unreportedWork(state, remaining.from, 'past');
  const done = workDone(state, remaining.from);
  const perPeriod = (
    limit: number | undefined,
    counts: (action: WorkAction) => boolean,
  ): number[] => {
    const used = sumOf(done, ({ action, intervals }) => (counts(action) ? hoursIn(intervals) : 0));
    const first = wholeSlots(Math.max(0, (limit ?? Infinity) - used), slotMs);
    return horizon.map((_, period) => (period === 0 ? first : (limit ?? Infinity)));
  };

  const materials = materialsOf(state, window, underWay);
  const wanted = materials.flatMap((material, index) =>
    isWanted(material, horizon.length) ? [index] : [],
  );
  const operations = serving(operationsOf(definition), wanted);
  const hoursAfterHorizon = peakHoursBySkill(operations, materials, horizon.length);
  const skills: Skill[] = definition.skills.map((skill, index) => ({
    id: skill.id,
    threshold: skill.threshold,
    gainPerHour: skill.gainPerHour,
    practiceGainPerHour: skill.practiceGainPerHour,
    retention: 1 - skill.decayPerShift,
    signOff: skill.signOff,
    trainingCost: skill.trainingCost,
    trainingHours: perPeriod(
      skill.trainingHoursPerShift,
      (action) => action.type === 'train' && action.skill === skill.id,
    ),
    hoursAfterHorizon: hoursAfterHorizon.get(index) ?? 0,
  }));
  const workers = workersOf(state, { availability, periods: horizon, usable, done, underWay });
  for (const { hours } of workers) hours[0] = wholeSlots(hours[0]!, slotMs);

  const problem = {
    policy: policy ?? control.policy ?? DEFAULT_POLICY,
    gapPrice: control.gapPrice,
    optimalityGap: control.optimalityGap ?? (workers.length > LARGE_WORKFORCE ? 0.01 : 0.001),
    periods: [remaining, ...horizon.slice(1)],
    slotMs,
    capacityHours: perPeriod(control.capacityHours, ({ type }) => type === 'produce'),
    skills: [...skills, skillOfEverybody(horizon.length)],
    workers,
    machines: definition.machines.map(({ id }) => {
      const windows = horizon.map((period, index) =>
        usable(availability.ofMachine(id, period), index),
      );
      return { id, windows, hours: windows.map(hoursIn) };
    }),
    materials,
    operations,
  };
  const scheduled = problem.policy === 'static' ? scheduledTraining(state, problem, done) : [];
  return { ...problem, scheduled, standing: standingBookings(state, problem) };
}

function peakHoursBySkill(
  operations: Operation[],
  materials: Material[],
  horizon: number,
): Map<number, number> {
  const peaks = new Map<number, number>();
  for (let period = horizon; period < (materials[0]?.demand.length ?? 0); period++) {
    const hours = hoursToMake(
      operations,
      materials.map(({ demand }) => demand[period]!),
    );
    const totals = new Map<number, number>();
    operations.forEach(({ skill }, index) =>
      totals.set(skill, (totals.get(skill) ?? 0) + hours[index]!),
    );
    for (const [skill, total] of totals) peaks.set(skill, Math.max(total, peaks.get(skill) ?? 0));
  }
  return peaks;
}

function skillOfEverybody(horizon: number): Skill {
  return {
    threshold: 0,
    gainPerHour: 0,
    practiceGainPerHour: 0,
    retention: 1,
    signOff: false,
    trainingCost: 0,
    trainingHours: Array<number>(horizon).fill(0),
    hoursAfterHorizon: 0,
  };
}
