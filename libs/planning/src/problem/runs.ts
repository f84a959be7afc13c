import {
  HOUR,
  type Interval,
  isPartPiece,
  PIECE_TOLERANCE,
  piecesIn,
  sumOf,
} from '@shiftloop/plant';
import { scaled } from './operations';
import type { Booking, Move, OpenRun, Operation } from './problem';

/** Some time in which a run gets steadily from one count of units to another. */
export interface Progression extends Interval {
  units: Interval;
}

/** Beyond this many, the steps of a stock are bounded by a line on their safe side. */
const MOST_STEPS = 12;

export function crewOf({ worker, helpers = [] }: Pick<Booking, 'worker' | 'helpers'>): number[] {
  return worker === undefined ? [] : [worker, ...helpers];
}

export function isRun(booking: Booking): booking is Booking & { operation: number } {
  return booking.operation !== undefined && !booking.isSetUp;
}

/** The time that an hour at the operation's own rate takes on a machine. */
export function slownessOn({ slowness }: Pick<Operation, 'slowness'>, machine?: number): number {
  return slowness.get(machine ?? -1) ?? 1;
}

export function msPerUnit(operation: Operation, machine?: number): number {
  return (HOUR * slownessOn(operation, machine)) / operation.rate;
}

export function progressionOf(operation: Operation, booking: Booking): Progression {
  const { from, to, machine, pace = 1, resumes = 0, sent } = booking;
  if (sent !== undefined) return { from, to: from, units: { from: 0, to: sent } };
  const units = ((to - from) * pace) / msPerUnit(operation, machine);
  return { from, to, units: { from: resumes, to: resumes + units } };
}

/** The pieces that have been begun by some count of units. */
export function piecesBegun(units: number): number {
  return Math.ceil(units - PIECE_TOLERANCE);
}

export function unitsBegun({ isWhole }: Operation, { from, to }: Interval): number {
  return isWhole ? piecesBegun(to) - piecesBegun(from) : to - from;
}

export function unitsFinished(
  { isWhole }: Pick<Operation, 'isWhole'>,
  { from, to }: Interval,
): number {
  return isWhole ? piecesIn(to) - piecesIn(from) : to - from;
}

function timeAt({ from, to, units }: Progression, count: number): number {
  const share = (count - units.from) / (units.to - units.from);
  return Math.round(from + (to - from) * Math.min(1, Math.max(0, share)));
}

function at(time: number, quantity: number): Move {
  return { from: time, to: time, quantity };
}

/** In units and in order of time: when they take their inputs. */
export function intakeOf(operation: Operation, run: Progression): Move[] {
  const count = unitsBegun(operation, run.units);
  if (!operation.isWhole || run.from === run.to)
    return [{ from: run.from, to: run.to, quantity: count }];
  const start = (piece: number): number => timeAt(run, piecesBegun(run.units.from) + piece);
  return count <= MOST_STEPS
    ? Array.from({ length: count }, (_, piece) => at(start(piece), 1))
    : [at(start(0), 1), { from: start(0), to: start(count - 1), quantity: count - 1 }];
}

/** In units and in order of time: when their outputs can be used. */
export function outputOf(
  operation: Pick<Operation, 'isWhole' | 'lot' | 'waitMs'>,
  run: Progression,
): Move[] {
  const { isWhole, lot, waitMs } = operation;
  const total = unitsFinished(operation, run.units);
  if (lot === 0 || run.from === run.to)
    return [{ from: run.from + waitMs, to: run.to + waitMs, quantity: total }];
  const before = isWhole ? piecesIn(run.units.from) : run.units.from;
  const count = piecesIn(total / lot);
  const end = (lots: number): number => timeAt(run, before + lots * lot) + waitMs;
  const full =
    count <= MOST_STEPS
      ? Array.from({ length: count }, (_, index) => at(end(index + 1), lot))
      : [{ from: end(1), to: end(count), quantity: (count - 1) * lot }, at(end(count), lot)];
  return total > count * lot ? [...full, at(run.to + waitMs, total - count * lot)] : full;
}

/** A send is back when its calendar says, which a change of the clocks can move. */
export function outputOfBooking(operation: Operation, booking: Booking): Move[] {
  return booking.sent === undefined
    ? outputOf(operation, progressionOf(operation, booking))
    : [at(booking.to, booking.sent)];
}

export function movesTimes(moves: Move[], factor: number): Move[] {
  return moves.map(({ from, to, quantity }) => ({ from, to, quantity: quantity * factor }));
}

export function movedBy(moves: Move[], time: number): number {
  return sumOf(moves, ({ from, to, quantity }) =>
    time >= to ? quantity : time <= from ? 0 : (quantity * (time - from)) / (to - from),
  );
}

/** The part of a piece that an open run still has to do. */
export function restOfPiece({ isWhole }: Operation, done: number): number {
  return isWhole && isPartPiece(done) ? Math.ceil(done) - done : 0;
}

/** An unfinished piece in a world of steady flows: the output of its done part, and the inputs of the rest. */
export function asSteadyFlow(
  operations: Operation[],
  open: OpenRun[],
): [material: number, quantity: number][] {
  return open.flatMap(({ operation: index, done }) => {
    const operation = operations[index]!;
    const rest = restOfPiece(operation, done);
    if (rest === 0) return [];
    return [
      ...scaled(operation.outputs, (operation.yields[0]! * (1 - rest)) / operation.rate),
      ...scaled(operation.inputs, rest / operation.rate),
    ].map(({ material, perHour }): [number, number] => [material, perHour]);
  });
}
