import { catalogueOf } from '../definition/catalogue';
import { makesPieces } from '../definition/pieces';
import type { PlantDefinition } from '../definition/plant-definition';
import { rateOn } from '../definition/production-definition';
import { paceOf } from '../plan/action';
import { HOUR } from '../time/instant';
import { hoursIn, type Interval } from '../time/intervals';
import { productionKey, type WorkDone } from './issued-work';
import type { OpenRun, PlantState, Stretch } from './plant-state';
import { forecastYield } from './yields';

/** A piece that lacks less than this is finished. */
export const PIECE_TOLERANCE = 1e-6;

export function piecesIn(units: number): number {
  return Math.floor(units + PIECE_TOLERANCE);
}

export function isPartPiece(units: number): boolean {
  return units - piecesIn(units) > PIECE_TOLERANCE;
}

/** What has to be remembered of a run that has come so far: 0 if it may end there. */
export function openUnits(done: number, isWhole: boolean, minQuantity = 0): number {
  if (done < minQuantity - PIECE_TOLERANCE) return done;
  if (!isWhole || !isPartPiece(done)) return 0;
  return Math.ceil(minQuantity) + done - piecesIn(done);
}

/** The runs whose machine, or bench, holds a piece with its inputs in it. */
export function unfinishedPieces(plant: PlantDefinition, runs: OpenRun[]): OpenRun[] {
  return runs.filter(({ operation, done }) => {
    const definition = catalogueOf(plant).operations.get(operation);
    return definition && isPartPiece(done) && makesPieces(plant, definition);
  });
}

/** The part of a stretch from a time on. */
export function stretchFrom(stretch: Stretch, time: number): Stretch {
  const { from, to, units } = stretch;
  if (time <= from && time < to) return stretch;
  const share = time >= to ? 1 : (time - from) / (to - from);
  const reached = share === 1 ? units.to : units.from + share * (units.to - units.from);
  return { ...stretch, from: Math.min(time, to), units: { from: reached, to: units.to } };
}

/** The units that a stretch finishes. */
export function unitsOf(plant: PlantDefinition, { operation, units }: Stretch): number {
  const definition = catalogueOf(plant).operations.get(operation);
  return definition && makesPieces(plant, definition)
    ? piecesIn(units.to) - piecesIn(units.from)
    : units.to - units.from;
}

/** The same stretch once its outputs have had their `waitHours`. */
export function afterWait(plant: PlantDefinition, stretch: Stretch): Stretch {
  const wait = Math.round(
    (catalogueOf(plant).operations.get(stretch.operation)?.waitHours ?? 0) * HOUR,
  );
  return { ...stretch, from: stretch.from + wait, to: stretch.to + wait };
}

/** How issued work has moved the runs on, and which of them it leaves open. */
export function followRuns(
  state: PlantState,
  work: WorkDone[],
): { stretches: Stretch[]; open: OpenRun[] } {
  const { definition, progress, period } = state;
  const { operations } = catalogueOf(definition);
  let open = state.openRuns.filter(({ operation }) => operations.has(operation));
  const stretches: Stretch[] = [];
  const begun = work.filter(({ intervals }) => intervals.length > 0);

  for (const { action, intervals } of begun.sort(
    (a, b) => a.intervals[0]!.from - b.intervals[0]!.from,
  )) {
    const operation = action.type === 'produce' && operations.get(action.operation);
    if (!operation) continue;
    const { id, minQuantity } = operation;
    const { machine, resumes = 0 } = action;
    // An outage can leave a piece in a machine that the action does not know of.
    const [held] = unfinishedPieces(definition, open).filter(
      (run) => machine !== undefined && run.machine === machine,
    );
    const [resumed] = open
      .filter(
        (run) => (resumes > 0 || run === held) && run.operation === id && run.machine === machine,
      )
      .sort((a, b) => Math.abs(a.done - resumes) - Math.abs(b.done - resumes));
    // A report may have finished the piece already, and so taken it off the list.
    let done = resumed?.done ?? (progress.reportedAt.has(productionKey(id)) ? resumes : 0);
    const good = forecastYield(state, id, period) ?? 1;
    for (const time of intervals) {
      const units: Interval = {
        from: done,
        to: done + hoursIn([time]) * rateOn(operation, machine) * paceOf(action),
      };
      stretches.push({ ...time, operation: id, units, good });
      done = units.to;
    }
    const rest = openUnits(done, makesPieces(definition, operation), minQuantity);
    const own = rest > 0 ? [{ operation: id, machine, done: rest }] : [];
    // A machine has one open run. Other work ends one that is short of its minimum, and a newer piece scraps an older.
    const left =
      held && held !== resumed && unfinishedPieces(definition, own).length === 0 ? [held] : own;
    open = [
      ...open.filter((run) => (machine === undefined ? run !== resumed : run.machine !== machine)),
      ...left,
    ];
  }
  return { stretches, open };
}
