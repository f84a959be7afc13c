import {
  Availability,
  calendarOf,
  clip,
  DEFAULT_POLICY,
  forecastYield,
  hoursUsedInShift,
  type Interval,
  keyOf,
  pinsInForce,
  type PlantDefinition,
  type PlantState,
  type Policy,
  unreportedWork,
  weekOf,
  workDone,
  Workload,
} from '@shiftloop/plant';
import { givenBatches, slotsOf, tasksOf } from './batches';
import { scheduledTraining } from './cross-training';
import { Expectations } from './expectations';
import { stockHedgesOf } from './hedges/stock-hedges';
import { trainingHedgesOf } from './hedges/training-hedges';
import { jobsOf } from './job-slots';
import { machinesOf } from './machines';
import { materialsOf } from './materials';
import { hoursToMake, isWanted, operationsOf, serving } from './operations';
import { resolvePins } from './pins';
import type { Material, Operation, Problem, Skill } from './problem';
import { onSlots, remainingTime, slotMsOf } from './remaining-time';
import { standingBookings } from './standing';
import { Supplies } from './supplies';
import { terminalConditionOf } from './terminal-condition';
import { TERMS } from './terms';
import { type Allowance, wholeSlots, workersOf } from './workers';

const LARGE_WORKFORCE = 100;

/** Turns a state into the question "what should be done from now on?". */
export function problemOf(state: PlantState, asked?: Policy): Problem {
  const { definition } = state;
  const { control } = definition;
  const policy = asked ?? control.policy ?? DEFAULT_POLICY;
  const terms = TERMS[policy];
  const workload = terms.hedges ? new Workload(state) : undefined;
  const expectations = new Expectations(state, workload);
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
  const allowance: Allowance = (limitIn, key) =>
    horizon.map((_, period) =>
      wholeSlots(
        Math.max(
          0,
          (limitIn(period) ?? Infinity) - (shifts[period] === 0 ? (used.get(key) ?? 0) : 0),
        ),
        period === 0 ? slotMs : 0,
      ),
    );

  const supplies = new Supplies(state, horizon, availability, expectations);
  const materials = materialsOf(state, window, underWay, supplies, expectations);
  const tasks = tasksOf(definition);
  // Batches, prices and storage give reasons to make things that nobody has ordered.
  const all = operationsOf(definition, (operation) =>
    horizon.map(
      (period) => forecastYield(state, operation.id, period) ?? expectations.yieldOf(operation),
    ),
  );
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
  const sources = { availability, periods: horizon, remaining, usable, allowance, used, underWay };
  const workers = workersOf(state, sources);
  for (const { hours } of workers) hours[0] = wholeSlots(hours[0]!, slotMs);

  const parts = {
    policy,
    terms,
    gapPrice: terms.pricesSkillGaps ? control.gapPrice : 0,
    optimalityGap: control.optimalityGap ?? (workers.length > LARGE_WORKFORCE ? 0.01 : 0.001),
    current: {
      period: state.period,
      actions: state.progress.actions ?? [],
      begun: state.progress.begun,
    },
    periods,
    shifts,
    slotMs,
    capacityHours: allowance(() => control.capacityHours, 'capacity'),
    overtime: definition.overtime && { cost: definition.overtime.cost, weeks: horizon.map(weekOf) },
    skills: skillsOf(
      definition,
      allowance,
      expectations,
      terms.pricesSkillGaps
        ? peakHoursBySkill(operations, materials, horizon.length)
        : new Map<number, number>(),
    ),
    workers,
    machines: machinesOf(state, sources, given, expectations),
    materials,
    operations,
    tasks,
    given,
    slots: slotsOf(state, tasks, periods, given, availability),
  };
  const pinned = { ...parts, ...terminalConditionOf(state, parts), ...resolvePins(state, parts) };
  const jobs = jobsOf(state, pinned, availability);
  const posed = {
    ...pinned,
    ...jobs,
    notes: [...pinned.notes, ...jobs.notes],
    hedges: { stock: [], training: [] },
  };
  const problem = {
    ...posed,
    scheduled:
      terms.training === 'fixed'
        ? scheduledTraining(state, posed, workDone(state, remaining.from))
        : [],
    standing: standingBookings(state, posed),
  };
  if (!workload) return problem;
  const hedges = {
    stock: stockHedgesOf(problem, workload),
    training: trainingHedgesOf(problem, workload),
  };
  return { ...problem, hedges };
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
  expectations: Expectations,
  hoursAfterHorizon: Map<number, number>,
): Skill[] {
  const own = skills.map((skill, index) => ({
    id: skill.id,
    threshold: skill.threshold,
    gainPerHour: skill.gainPerHour,
    practiceGainPerHour: skill.practiceGainPerHour,
    retention: 1 - skill.decayPerShift,
    signOff: skill.signOff,
    trainingCost: skill.trainingCost,
    trainingHours: allowance(() => skill.trainingHoursPerShift, keyOf('training', skill.id)),
    hoursAfterHorizon: hoursAfterHorizon.get(index) ?? 0,
    renewalsDueBy: expectations.renewalsDueBy(skill),
  }));
  const everybodys = {
    renewalsDueBy: 0,
    threshold: 0,
    gainPerHour: 0,
    practiceGainPerHour: 0,
    retention: 1,
    signOff: false,
    trainingCost: 0,
    hoursAfterHorizon: 0,
  };
  return [...own, { ...everybodys, trainingHours: allowance(() => 0, '') }];
}
