import { FOREVER, HOUR } from '@shiftloop/plant';
import { msPerUnit, restOfPiece } from '../problem/runs';
import type { Ledger } from './ledger';
import { isBlocked, setUpHours } from './rules/machines';
import { unitsSupplied } from './rules/stock';
import { msBetween, type Shift, stepsUp } from './shift';
import { NOBODY, type Round } from './style';
import { SHORTEST_MS } from './task';
import { type Lot, lotAt } from './wants';

/** An operation that somebody could take up next, and where. */
export interface Option {
  operation: number;
  machine?: number;
  setUpMs: number;
  lot: Lot;
  /** It has a run to go on with. */
  isOpen: boolean;
  /** The person was on it last. */
  isSame: boolean;
}

/** Who is choosing, when, and by which rules. */
export interface Turn {
  agent: number;
  clock: number;
  round: Round;
}

/** What one machine could do of an operation. */
interface Offer {
  machine: number;
  setUpMs: number;
  isOpen: boolean;
  start: number;
  units: number;
  end: number;
}

const SAME_UNITS = 1e-9;

/** On the machine that can do the most of it, and then the soonest. */
export function optionFor(ledger: Ledger, index: number, turn: Turn): Option | undefined {
  const { timeline, wants } = ledger;
  const operation = timeline.shift.operations[index]!;
  const units = Math.min(
    ledger.unitsLeft(index, turn.round.worksAhead),
    unitsSupplied(operation, timeline.inputsOf(operation)),
  );
  const optionOn = (machine: number | undefined, setUpMs: number, isOpen: boolean): Option => ({
    operation: index,
    machine,
    setUpMs,
    lot: lotAt(wants.of.get(index)!, ledger.progressOf(index)),
    isOpen,
    isSame: ledger.lastOf(turn.agent)?.operation === index,
  });
  if (operation.machines.length === 0) {
    const isOpen = timeline.benches[index]!.some(({ since }) => since <= turn.clock);
    return isOpen || units > 0 ? optionOn(undefined, 0, isOpen) : undefined;
  }

  const outdoes = (offer: Offer, best: Offer): boolean => {
    // Somebody who tends machines prepares another while the first waits, if there is work for both.
    const needsBoth =
      operation.people < 1 &&
      turn.round.heedsShares &&
      units > offer.units + best.units - SAME_UNITS;
    if (needsBoth && Math.sign(offer.setUpMs) !== Math.sign(best.setUpMs))
      return offer.setUpMs > 0 && offer.start <= turn.clock;
    return (
      offer.units > best.units + SAME_UNITS ||
      (offer.units > best.units - SAME_UNITS && offer.end < best.end)
    );
  };
  let best: Offer | undefined;
  for (const machine of operation.machines) {
    const offer = offerOf(ledger, index, machine, units, turn);
    if (offer && (!best || outdoes(offer, best))) best = offer;
  }
  return best && optionOn(best.machine, best.setUpMs, best.isOpen);
}

function offerOf(
  ledger: Ledger,
  index: number,
  machine: number,
  wanted: number,
  { agent, clock, round }: Turn,
): Offer | undefined {
  const { shift, machines } = ledger.timeline;
  const operation = shift.operations[index]!;
  const use = machines[machine]!;
  const isOpen =
    use.open?.operation === index && (wanted > 0 || restOfPiece(operation, use.open.done) > 0);
  if (!(isOpen || wanted > 0) || isBlocked(shift, use, index)) return undefined;
  const setUpMs = setUpHours(shift, machine, use.setUp, index) * HOUR;
  // What runs by itself takes a person for its set-up, and for nothing else.
  if (operation.people === 0 && (agent === NOBODY ? setUpMs > 0 : setUpMs === 0)) return undefined;
  const start = Math.max(clock, use.freeFrom);
  const room = msBetween(shift.machines[machine]!.windows, start, ledger.fenceFor([], machine));
  const allowed =
    round.heedsShares && !isOpen ? ledger.machines.allowance(machine, index) : Infinity;
  if (room === 0 || allowed < SHORTEST_MS) return undefined;
  const unitMs = msPerUnit(operation, machine);
  const ms = Math.min(
    Math.max(1, room - setUpMs),
    stepsUp(shift, Math.max(allowed, operation.isWhole ? unitMs : 0)),
  );
  const units = isOpen && start <= clock ? Infinity : Math.min(wanted, ms / unitMs);
  // Ties go to the machine that the person is at, and then to the one that the program chose.
  const tieBreak =
    Number(ledger.lastOf(agent)?.machine === machine) +
    Number(ledger.machines.promisedTo(machine, index) > 0) / 2;
  return {
    machine,
    setUpMs,
    isOpen,
    start,
    units,
    end: start + setUpMs + Math.min(units, wanted) * unitMs - tieBreak,
  };
}

/** Sorts the most pressing first. */
export function byPressure(
  { operations, from }: Shift,
  { first, whims }: Round,
): (a: Option, b: Option) => number {
  const priorityOf = ({ lot }: Option): number => lot.need?.priority ?? FOREVER;
  const dueOf = ({ lot: { need } }: Option): number =>
    Math.max(from, Math.min(FOREVER, need?.due ?? FOREVER, need?.promised ?? FOREVER));
  // Whoever will tend several machines sets them all up first.
  const prepares = ({ operation, setUpMs }: Option): number =>
    Number(setUpMs > 0 && operations[operation]!.people < 1);
  return (a, b) =>
    Number(b.isOpen) - Number(a.isOpen) ||
    prepares(b) - prepares(a) ||
    (whims ? whims.get(a.operation)! - whims.get(b.operation)! : 0) ||
    (first === 'set-up' ? a.setUpMs - b.setUpMs : 0) ||
    (first === 'time' ? dueOf(a) - dueOf(b) : 0) ||
    Number(b.lot.need?.isDue ?? 0) - Number(a.lot.need?.isDue ?? 0) ||
    priorityOf(a) - priorityOf(b) ||
    dueOf(a) - dueOf(b) ||
    Number(b.lot.need?.completes ?? 0) - Number(a.lot.need?.completes ?? 0) ||
    a.setUpMs - b.setUpMs ||
    Number(b.isSame) - Number(a.isSame) ||
    Math.min(FOREVER, a.lot.startBy) - Math.min(FOREVER, b.lot.startBy) ||
    a.operation - b.operation;
}
