import {
  Availability,
  calendarOf,
  clip,
  DEFAULT_POLICY,
  hoursIn,
  hoursUsedInShift,
  type Interval,
  keyOf,
  pinsInForce,
  type PlantDefinition,
  type PlantState,
  type Policy,
  unreportedWork,
  workDone,
} from '@shiftloop/plant';
import { terminalConditionOf } from '../reference/terminal-condition';
import { givenBatches, slotsOf, tasksOf } from './batches';
import { scheduledTraining } from './cross-training';
import { materialsOf } from './materials';
import { hoursToMake, isWanted, operationsOf, serving } from './operations';
import { resolvePins } from './pins';
import type { Material, Operation, Problem, Skill } from './problem';
import { onSlots, remainingTime, slotMsOf } from './remaining-time';
import { standingBookings } from './standing';
import { wholeSlots, workersOf } from './workers';

const LARGE_WORKFORCE = 100;

/** What is left of a limit for the shift, in each period. */
export type Allowance = (limit: number | undefined, key: string) => number[];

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
  const periods = horizon.with(0, remaining);
  const shiftEnds = [...new Set(window.map(({ shiftEnd }) => shiftEnd))];
  const shifts = window
    .slice(0, horizon.length + 1)
    .map(({ shiftEnd }) => shiftEnds.indexOf(shiftEnd));

  const availability = new Availability(state);
  const usable = (windows: Interval[], period: number): Interval[] =>
    period > 0 ? windows : onSlots(clip(windows, remaining), state.period.from, slotMs);
  // Work that is under way and not yet reported must not be planned a second time.
  const underWay = unreportedWork(state, remaining.from, 'past');
  const used = hoursUsedInShift(state, remaining.from);
  const allowance: Allowance = (limit = Infinity, key) =>
    horizon.map((_, period) =>
      wholeSlots(
        Math.max(0, limit - (shifts[period] === 0 ? (used.get(key) ?? 0) : 0)),
        period === 0 ? slotMs : 0,
      ),
    );

  const materials = materialsOf(state, window, underWay);
  const tasks = tasksOf(definition);
  // Batches, prices and storage give reasons to make things that nobody has ordered.
  const all = operationsOf(definition);
  const fixed = new Set(
    pinsInForce(state, remaining.from).map(
      ([, { mode, operation }]) => mode === 'fix' && operation,
    ),
  );
  const pinnedOutputs = new Set(
    all.flatMap(({ id, outputs }) =>
      fixed.has(id) ? outputs.map(({ material }) => material) : [],
    ),
  );
  const wanted = [...materials.keys()].filter(
    (material) =>
      tasks.length > 0 ||
      pinnedOutputs.has(material) ||
      isWanted(materials[material]!, horizon.length),
  );
  const operations = serving(all, wanted);
  const given = givenBatches(state, tasks, periods, materials);
  const workers = workersOf(state, {
    availability,
    periods: horizon,
    remaining,
    usable,
    allowance,
    underWay,
  });
  for (const { hours } of workers) hours[0] = wholeSlots(hours[0]!, slotMs);

  const parts = {
    policy: policy ?? control.policy ?? DEFAULT_POLICY,
    gapPrice: control.gapPrice,
    optimalityGap: control.optimalityGap ?? (workers.length > LARGE_WORKFORCE ? 0.01 : 0.001),
    periods,
    shifts,
    slotMs,
    capacityHours: allowance(control.capacityHours, 'capacity'),
    skills: skillsOf(
      definition,
      allowance,
      peakHoursBySkill(operations, materials, horizon.length),
    ),
    workers,
    machines: definition.machines.map(({ id }, machine) => {
      const busyUntil = given.find((batch) => batch.machine === machine)?.last ?? -1;
      const windows = horizon.map((period, index) =>
        index <= busyUntil ? [] : usable(availability.ofMachine(id, period), index),
      );
      return { id, windows, hours: windows.map(hoursIn) };
    }),
    materials,
    operations,
    tasks,
    given,
    slots: slotsOf(state, tasks, periods, given, availability),
  };
  const problem = { ...parts, ...terminalConditionOf(state, parts), ...resolvePins(state, parts) };
  const scheduled =
    problem.policy === 'static'
      ? scheduledTraining(state, problem, workDone(state, remaining.from))
      : [];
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

function skillsOf(
  { skills }: PlantDefinition,
  allowance: Allowance,
  hoursAfterHorizon: Map<number, number>,
): Skill[] {
  const own = skills.map(
    (
      {
        id,
        threshold,
        gainPerHour,
        practiceGainPerHour,
        decayPerShift,
        signOff,
        trainingCost,
        trainingHoursPerShift,
      },
      index,
    ) => ({
      id,
      threshold,
      gainPerHour,
      practiceGainPerHour,
      retention: 1 - decayPerShift,
      signOff,
      trainingCost,
      trainingHours: allowance(trainingHoursPerShift, keyOf('training', id)),
      hoursAfterHorizon: hoursAfterHorizon.get(index) ?? 0,
    }),
  );
  const everybodys = {
    threshold: 0,
    gainPerHour: 0,
    practiceGainPerHour: 0,
    retention: 1,
    signOff: false,
    trainingCost: 0,
    hoursAfterHorizon: 0,
  };
  return [...own, { ...everybodys, trainingHours: allowance(0, '') }];
}
