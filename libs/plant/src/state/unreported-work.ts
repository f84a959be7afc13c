import { addTo } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { outputsOf } from '../definition/production-definition';
import { parseInstant } from '../time/instant';
import { clip, hoursIn } from '../time/intervals';
import { hasBegun, presumedOpenings } from './batches';
import { outstanding, presumedArrivals } from './deliveries';
import { productionKey, trainingKey, type WorkDone, workDone } from './issued-work';
import type { OpenRun, PlantState, SetUp, Stretch } from './plant-state';
import { afterWait, followRuns, isPartPiece, stretchFrom, unfinishedPieces, unitsOf } from './runs';
import { followSetUps } from './set-ups';

/** What issued work has done to the plant, beyond what reports have said. */
export interface UnreportedWork {
  stockChange: Map<string, number>;
  produced: Map<string, number>;
  gains: { worker: string; skill: string; gain: number }[];
  /** The work that counts. */
  stretches: Stretch[];
  /** These two take the place of the state's. */
  openRuns: OpenRun[];
  maturing: Stretch[];
  /** By machine, where it has changed. */
  setUps: Map<string, SetUp>;
  setUpCost: number;
}

/** From when on the issued work under a key counts. */
type CountsFrom = (key: string) => number;

/**
 * `reportCovers` is how much of an operation's or a training's issued work a report stands for:
 * all of the period's when it is settled, and what came before the report while it still runs.
 * With reported actuals a settled period keeps only what nobody reports: open runs and sends.
 */
export function unreportedWork(
  state: PlantState,
  until: number,
  reportCovers: 'period' | 'past',
): UnreportedWork {
  const { definition, progress } = state;
  const isBelieved = reportCovers === 'past' || definition.actuals === 'assumed';
  const countsFrom: CountsFrom = (key) => {
    const reportedAt = progress.reportedAt.get(key);
    if (reportCovers === 'past') return reportedAt ?? 0;
    return isBelieved && reportedAt === undefined ? 0 : Infinity;
  };
  const done = workDone(state, until);
  const { stretches, open } = followRuns(state, done);
  const confirmed = done.filter(
    ({ action }) =>
      isBelieved ||
      ('operation' in action && progress.reportedAt.has(productionKey(action.operation))),
  );
  const work: UnreportedWork = {
    stockChange: new Map(),
    produced: new Map(),
    gains: gainsOf(state, done, countsFrom),
    stretches: stretches
      .map((one) => stretchFrom(one, countsFrom(productionKey(one.operation))))
      .filter(({ from, to }) => from < to),
    openRuns: open,
    maturing: [],
    ...followSetUps(state, confirmed),
  };
  addInputs(state, until, work);
  addOutputs(state, until, work);
  if (reportCovers === 'past') addPresumedMoves(state, until, work);
  return work;
}

function gainsOf(
  state: PlantState,
  done: WorkDone[],
  countsFrom: CountsFrom,
): UnreportedWork['gains'] {
  const { operations, skills } = catalogueOf(state.definition);
  return done.flatMap(({ action, intervals }) => {
    const { worker } = action;
    if (action.type === 'job' || action.type === 'setup' || worker === undefined) return [];
    const isTraining = action.type === 'train';
    const skill = skills.get(
      isTraining ? action.skill : (operations.get(action.operation)?.skill ?? ''),
    );
    const from = countsFrom(
      isTraining ? trainingKey(worker, action.skill) : productionKey(action.operation),
    );
    const hours =
      hoursIn(clip(intervals, { from, to: Infinity })) *
      ('share' in action ? (action.share ?? 1) : 1);
    const gain = hours * ((isTraining ? skill?.gainPerHour : skill?.practiceGainPerHour) ?? 0);
    return gain > 0 ? { worker, skill: skill!.id, gain } : [];
  });
}

/** A count already includes whatever was made or used before it. */
function countedAt(state: PlantState, material: string): number {
  return state.materials.get(material)?.countedAt ?? 0;
}

function addInputs(
  state: PlantState,
  until: number,
  { stockChange, stretches, openRuns }: UnreportedWork,
): void {
  const { definition } = state;
  const use = (operation: string, unitsSince: (time: number) => number): void => {
    for (const [id, share] of Object.entries(
      catalogueOf(definition).operations.get(operation)?.inputs ?? {},
    ))
      addTo(stockChange, id, -share * unitsSince(countedAt(state, id)));
  };
  for (const stretch of stretches)
    use(stretch.operation, (time) => unitsOf(definition, stretchFrom(stretch, time)));

  // A piece has its inputs from its start, so those of the finished ones are corrected by the unfinished.
  const piecesOf = (operation: string, runs: OpenRun[]): number =>
    unfinishedPieces(definition, runs).filter((run) => run.operation === operation).length;
  const openAt = (time: number): OpenRun[] =>
    time > state.period.from
      ? followRuns(state, workDone(state, Math.min(time, until))).open
      : state.openRuns;
  const spanning = stretches.filter(
    ({ units }) => isPartPiece(units.from) || isPartPiece(units.to),
  );
  for (const operation of new Set(
    [...state.openRuns, ...openRuns, ...spanning].map((run) => run.operation),
  ))
    use(operation, (time) => piecesOf(operation, openRuns) - piecesOf(operation, openAt(time)));

  for (const action of state.progress.actions ?? [])
    if (action.type === 'send' && hasBegun(state, action))
      use(action.operation, (time) => (parseInstant(action.from) >= time ? action.quantity : 0));
}

function addOutputs(state: PlantState, until: number, work: UnreportedWork): void {
  const { definition } = state;
  const { operations } = catalogueOf(definition);
  for (const stretch of work.stretches)
    for (const { material, share } of outputsOf(operations.get(stretch.operation)!))
      addTo(work.produced, material, stretch.good * share * unitsOf(definition, stretch));
  const coming = [
    ...state.maturing,
    ...work.stretches.map((stretch) => afterWait(definition, stretch)),
  ];
  work.maturing = mature(state, coming, until, (material, quantity) =>
    addTo(work.stockChange, material, quantity),
  );
}

/** Hands on the goods whose wait is over by a time, and returns the rest. */
export function mature(
  state: PlantState,
  stretches: Stretch[],
  until: number,
  handOn: (material: string, quantity: number) => void,
): Stretch[] {
  const { definition } = state;
  return stretches.flatMap((stretch) => {
    const operation = catalogueOf(definition).operations.get(stretch.operation);
    const rest = stretchFrom(stretch, until);
    for (const { material, share } of operation ? outputsOf(operation) : []) {
      const uncounted = stretchFrom(stretch, Math.min(until, countedAt(state, material)));
      handOn(
        material,
        stretch.good * share * (unitsOf(definition, uncounted) - unitsOf(definition, rest)),
      );
    }
    return operation && rest.to > until ? rest : [];
  });
}

function addPresumedMoves(state: PlantState, until: number, { stockChange }: UnreportedWork): void {
  const { operations } = catalogueOf(state.definition);
  for (const purchase of presumedArrivals(state, until))
    addTo(stockChange, purchase.material, outstanding(purchase));
  for (const action of presumedOpenings(state)) {
    if (action.type === 'buy') addTo(stockChange, action.material, action.quantity);
    else
      for (const [id, share] of Object.entries(operations.get(action.operation)?.inputs ?? {}))
        addTo(stockChange, id, -share * action.size);
  }
}
