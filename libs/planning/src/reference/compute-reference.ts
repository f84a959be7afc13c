import {
  disposalLimit,
  formatInstant,
  HOUR,
  initialState,
  type PlantState,
  purchaseLimit,
  type Reference,
  ReferenceDefinition,
  type ReferenceMaterial,
  show,
  sumOf,
  tidy,
} from '@shiftloop/plant';
import { costsOf, totalOf } from '../course/costs';
import type { Decision } from '../course/decision';
import { takenAtStart } from '../course/schedule';
import type { Decider } from '../optimiser/decider';
import type { Cycle } from '../problem/batch-problem';
import type { Problem } from '../problem/problem';
import { problemOf } from '../problem/problem-of';
import { type RegularCycle, regularCycleOf } from '../problem/regular-demand';

const DEFAULT_MARGIN = 0.01;
const GAP = 1e-4;

/** The cheapest periodic schedule for the regular demand. It can take minutes: keep it off the planning path. */
export async function computeReference(state: PlantState, decider: Decider): Promise<Reference> {
  const cycle = regularCycleOf(state);
  const { plantPrint, demandPrint, origin, hours } = cycle;
  const stepEnds = cycle.periods.map(({ to }) => (to - origin) / HOUR);
  const head = {
    plantPrint,
    demandPrint,
    origin: formatInstant(origin),
    cycleHours: hours,
    stepEnds,
  };
  const none = (reason: string): Reference => ({
    ...head,
    batches: [],
    materials: [],
    notes: [`there is no reference schedule: ${reason}`],
  });
  if (cycle.periods.length === 0) return none('no shift starts within its cycle');

  const settings = state.definition.control.reference ?? new ReferenceDefinition();
  const problem = periodicProblem(state, cycle);
  const batches = settings.batches?.map(({ machine, operation, atHour, size }) => ({
    size,
    slot: problem.slots.findIndex(
      (slot) =>
        problem.tasks[slot.task]!.id === operation &&
        problem.machines[slot.machine]!.id === machine &&
        cycle.periods[slot.period]!.from === origin + atHour * HOUR,
    ),
  }));
  const misplaced = settings.batches?.find((_, index) => batches![index]!.slot < 0);
  if (misplaced)
    return none(
      `no batch of ${show(misplaced.operation)} can start at hour ${misplaced.atHour} of the cycle`,
    );

  const notes = brokenAssumptions(state, cycle);
  const solve = (margins: Cycle['margins']): Promise<Decision | undefined> =>
    decider
      .decide({ ...problem, cycle: { margins, batches } }, settings.timeLimitSeconds * 1000)
      .catch(() => undefined);
  let margins = marginsOf(state, cycle, problem, settings.margin);
  let decision = await solve(margins);
  if (!decision && margins.some(Boolean)) {
    margins = margins.map((margin) => margin && 0);
    decision = await solve(margins);
    notes.push(
      'there is no spare capacity for the overproduction margin, so recovery from a backlog is not guaranteed',
    );
  }
  if (!decision)
    return none(
      batches
        ? 'the given batches do not meet the regular demand within the limits of the plant'
        : 'none that meets the regular demand was found, so the plant may lack the capacity',
    );

  const { schedule, course } = decision;
  return {
    ...head,
    costPerHour: tidy(totalOf(costsOf(problem, course, schedule)) / hours),
    batches: schedule.starts.map(({ task, machine, period, size }) => ({
      machine: problem.machines[machine]!.id,
      operation: problem.tasks[task]!.id,
      atHour: (cycle.periods[period]!.from - origin) / HOUR,
      size,
    })),
    materials: margins.flatMap((margin, material) =>
      margin === undefined ? [] : [trace(problem, decision, material, margin)],
    ),
    notes,
  };
}

/** The plant over one cycle, with today's certificates and nobody and nothing out of action. */
function periodicProblem(
  { definition, workers }: PlantState,
  { periods, demand }: RegularCycle,
): Problem {
  const control = {
    ...definition.control,
    horizon: periods.length,
    window: 1,
    roundToMinutes: 0,
    terminal: 'none',
    optimalityGap: GAP,
  } as const;
  const period = periods[0]!;
  const problem = problemOf(
    { ...initialState({ ...definition, control }), workers, period, time: period.from },
    'production-mpc',
  );
  return {
    ...problem,
    slots: problem.slots.filter(
      ({ hold, period: first, last }) => !hold && last - first < periods.length,
    ),
    materials: problem.materials.map((material, index) => ({
      ...material,
      stock: 0,
      backlog: 0,
      demand: demand[index]!,
      // In a cycle, what is bought ahead comes as regularly as what is bought at once.
      leadDays: 0,
      purchaseMultiple: undefined,
      purchases: periods.map(({ from }, stage) => ({
        limit: material.purchaseLimit,
        arrives: from,
        stage,
      })),
    })),
  };
}

function marginsOf(
  { definition }: PlantState,
  { demand }: RegularCycle,
  { operations, tasks }: Problem,
  margin?: number,
): Cycle['margins'] {
  const made = new Set(
    [...operations, ...tasks].flatMap(({ outputs }) => outputs.map(({ material }) => material)),
  );
  return definition.materials.map((material, index) => {
    const mean = sumOf(demand[index]!, Number) / demand[index]!.length;
    if (mean > 0) return Math.min(margin ?? DEFAULT_MARGIN * mean, disposalLimit(material) / 2);
    return made.has(index) || purchaseLimit(material) > 0 ? 0 : undefined;
  });
}

function brokenAssumptions({ definition }: PlantState, { demand }: RegularCycle): string[] {
  const products = definition.materials.filter((_, index) =>
    demand[index]!.some((quantity) => quantity > 0),
  );
  return products.flatMap((material) => [
    ...(disposalLimit(material) === 0
      ? [
          `${show(material.id)} has no disposal, so the reference cannot overproduce it, and recovery from a backlog is not guaranteed`,
        ]
      : []),
    ...(material.holdingCost === 0 || material.backlogCost === 0
      ? [
          `${show(material.id)} lacks a holding or a backlog cost, which the guarantee of recovery assumes`,
        ]
      : []),
  ]);
}

function trace(
  problem: Problem,
  { schedule }: Decision,
  material: number,
  margin: number,
): ReferenceMaterial {
  const { id, maxStock } = problem.materials[material]!;
  const positions = schedule.positions[material]!;
  const stored = positions.map(
    ({ stock }, period) =>
      stock - takenAtStart(problem, schedule, (period + 1) % positions.length)[material]!,
  );
  return {
    id,
    margin,
    stock: positions.map(({ stock }) => stock),
    backlog: positions.map(({ backlog }) => backlog),
    headroom: maxStock === Infinity ? undefined : Math.max(0, maxStock - Math.max(...stored)),
  };
}
