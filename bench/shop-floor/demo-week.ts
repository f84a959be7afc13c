import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InlineDecider, Planner } from '@shiftloop/planning';
import {
  DAY,
  Fold,
  HOUR,
  MINUTE,
  Random,
  formatInstant,
  initialState,
  outputsOf,
  catalogueOf,
  parseInstant,
  readPlant,
  startOf,
  stateAt,
  type Action,
  type LoggedEvent,
  type Plan,
  type PlantDefinition,
  type PlantState,
  type ProduceAction,
} from '@shiftloop/plant';
import { DemoWorld, median, type Happening } from '@shiftloop/simulation';
import { atMost, printTable, type Target } from '../support/report';

const SEEDS = [1, 2, 3, 4, 5];
const STEP_MS = 5 * MINUTE;
const SCRAP_HOURS = 0.5;
/** Three minutes at the demo's usual speed. */
const TRAINING_WITHIN_HOURS = 45;
/** In each shift, at this time after its start, each of some people at work is tried as absent. */
const TRIED_AFTER_MS = 2 * HOUR;
const TRIED_PEOPLE = 2;

export interface DemoWeek {
  plans: Plan[];
  /** Each `produce` action as it was issued. */
  runs: number;
  fractions: number;
  /** Those under half an hour that finish no order. */
  scraps: number;
  /** For each absence that was tried, the other people whose work changed. */
  othersChanged: number[];
  /** After the start. Infinity if nobody trains. */
  firstTrainingHours: number;
}

/** The demo's plant and world in memory, with a plan for each shift and after each happening. */
export async function runDemoWeek(seed: number, days = 7): Promise<DemoWeek> {
  const example = readPlant(readFileSync(join('examples', 'gearworks', 'plant.yaml')));
  // The demo starts at any time, so each seed meets the crews at another point of their rotation.
  const plant = { ...example, start: formatInstant(startOf(example) + (seed - 1) * 40 * HOUR) };
  const planner = new Planner(await InlineDecider.load());
  const [world, random] = [new DemoWorld(new Random(seed)), new Random(seed, 'absences')];
  const fold = new Fold(initialState(plant));
  const log: LoggedEvent[] = [];
  const logged = (event: Happening | { type: 'plan.issued'; data: Plan }): LoggedEvent => ({
    ...event,
    source: 'demo',
    id: `${log.length}`,
    time: fold.state.time,
    position: log.length + 1,
  });
  const record = (event: Parameters<typeof logged>[0]): void => {
    log.push(logged(event));
    fold.add(log.at(-1)!);
  };
  const plans: Plan[] = [];
  const planOf = (state: PlantState): Promise<Plan> =>
    planner.plan(state, { position: log.length, revision: plans.length + 1 });
  const othersChanged: number[] = [];

  const start = startOf(plant);
  for (let time = start; time < start + days * DAY; time += STEP_MS) {
    fold.advanceTo(time);
    const { state } = fold;
    const happenings =
      time === start ? world.orderBook(state) : world.happenings(state, STEP_MS / HOUR);
    happenings.forEach(record);
    if (happenings.length > 0 || time === state.period.from) {
      plans.push(await planOf(fold.state));
      record({ type: 'plan.issued', data: plans.at(-1)! });
    }
    if (time !== state.period.from + TRIED_AFTER_MS) continue;
    const working = workersOf(
      plans.at(-1)!.actions.filter(({ type, to }) => type === 'produce' && parseInstant(to) > time),
    );
    for (const worker of new Set(
      Array.from({ length: TRIED_PEOPLE }, () => random.pick(working) ?? []).flat(),
    )) {
      const data = {
        absence: 'tried',
        worker,
        from: formatInstant(time),
        to: formatInstant(time + DAY),
      };
      const plan = await planOf(
        stateAt(plant, [...log, logged({ type: 'absence.reported', data })], time),
      );
      othersChanged.push(
        workersOf([...issuedBy(plan), ...plan.changes.withdrawn]).filter(
          (other) => other !== worker,
        ).length,
      );
    }
  }

  const runs = plans.flatMap((plan) =>
    issuedBy(plan).flatMap((action) => (action.type === 'produce' ? { action, plan } : [])),
  );
  const training = plans.find(({ actions }) => actions.some(({ type }) => type === 'train'));
  return {
    plans,
    runs: runs.length,
    fractions: runs.filter(({ action }) => !Number.isInteger(action.quantity)).length,
    scraps: runs.filter(
      ({ action, plan }) => action.hours < SCRAP_HOURS && !finishesOrder(plant, plan, action),
    ).length,
    othersChanged,
    firstTrainingHours: training ? (parseInstant(training.at) - start) / HOUR : Infinity,
  };
}

function issuedBy({ actions, changes }: Plan): Action[] {
  return actions.filter(({ id }) => changes.issued.includes(id));
}

function workersOf(actions: Action[]): string[] {
  return [
    ...new Set(actions.flatMap((action) => ('worker' in action ? (action.worker ?? []) : []))),
  ];
}

function finishesOrder(
  plant: PlantDefinition,
  { orders = [] }: Plan,
  action: ProduceAction,
): boolean {
  const made = outputsOf(catalogueOf(plant).operations.get(action.operation)!).map(
    ({ material }) => material,
  );
  return orders.some(
    ({ id, material, expected }) =>
      made.includes(material) &&
      expected !== null &&
      expected <= action.to &&
      action.orders?.some(({ order }) => order === id),
  );
}

export async function benchDemoWeek(): Promise<Target[]> {
  const weeks: DemoWeek[] = [];
  for (const seed of SEEDS) weeks.push(await runDemoWeek(seed));
  printTable(
    'A week of the demo',
    [
      'Seed',
      'Plans',
      'Median ms',
      'Runs',
      'Scraps',
      'Absences tried',
      'Others changed: median',
      'most',
    ],
    weeks.map(({ plans, runs, scraps, othersChanged }, index) => [
      SEEDS[index],
      plans.length,
      median(plans.map(({ solveMs }) => solveMs)),
      runs,
      scraps,
      othersChanged.length,
      median(othersChanged),
      Math.max(...othersChanged),
    ]),
  );
  const worst = (measure: (week: DemoWeek) => number): number => Math.max(...weeks.map(measure));
  return [
    atMost(
      'demo week: fallbacks',
      worst(({ plans }) => plans.filter(({ status }) => status === 'fallback').length),
      0,
    ),
    atMost(
      'demo week: hours until somebody trains',
      worst(({ firstTrainingHours }) => firstTrainingHours),
      TRAINING_WITHIN_HOURS,
    ),
    atMost(
      'demo week: fractional pieces',
      worst(({ fractions }) => fractions),
      0,
    ),
    atMost(
      'demo week: runs under 30 minutes, %',
      worst(({ scraps, runs }) => (100 * scraps) / runs),
      2,
    ),
    atMost(
      'demo week: others changed by an absence, median',
      worst(({ othersChanged }) => median(othersChanged)),
      3,
    ),
  ];
}
