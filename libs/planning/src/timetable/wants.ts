import { addTo, ensure, groupBy, sumOf } from '@shiftloop/plant';
import { makersOf, perHour } from '../problem/operations';
import type { Operation } from '../problem/problem';
import { movedBy, msPerUnit, restOfPiece } from '../problem/runs';
import { hoursByOperation, type Need, type Quota } from './quota';
import type { Shift } from './shift';
import { SHORTEST_MS } from './task';

/** What an hour's loss counts for, beside 1: at most this for work that is due, and this for the end of an order. */
const DUE = 4;
const COMPLETING = 6;
/** Each priority counts this many times the next. */
const PRIORITY_RATIO = 20;
const MOST_RATIO = 1e6;

/** The quota of one operation, in units. */
export interface Want {
  /** To begin: without the pieces that are unfinished, and rounded up to pieces and to the minimum. */
  units: number;
  /** How far its work should get, as exactly as it was planned. */
  progress: number;
  /** The rest of its unfinished pieces. */
  unfinished: number;
  /** What later periods could spare. */
  ahead: number;
  /** The most pressing first. They come to all its progress. */
  lots: Lot[];
}

/** The part of an operation's work that serves one need. */
export interface Lot {
  /** Its progress at the lot's end. */
  upTo: number;
  need?: Need;
  /** By when it has to be done for the steps after it, and to start. */
  by: number;
  startBy: number;
  weight: number;
}

export interface Wants {
  /** By operation. */
  of: Map<number, Want>;
  /** The needs that complete an order, each with the stock that it and those before it take. */
  goals: (Need & { total: number; weight: number })[];
}

export function wantsOf(shift: Shift, { allocation, ahead, needs }: Quota): Wants {
  const { operations, openRuns } = shift;
  const hours = hoursByOperation([allocation]);
  const open = groupBy(openRuns, ({ operation }) => operation);
  const wants = new Map<number, Want>();
  for (const index of [...new Set([...hours.keys(), ...open.keys()])].sort((a, b) => a - b)) {
    const operation = operations[index]!;
    const own = open.get(index) ?? [];
    const planned = (hours.get(index) ?? 0) * operation.rate;
    const unfinished = sumOf(own, ({ done }) => restOfPiece(operation, done));
    const short = sumOf(own, ({ done }) => Math.max(0, operation.minUnits - done));
    const progress = Math.max(planned, unfinished, short);
    const goesOn = own.length > 0 || shift.standing.some((booking) => booking.operation === index);
    const units = Math.max(
      unitsToBegin(operation, progress - unfinished),
      goesOn ? 0 : operation.minUnits,
    );
    const spare = unfinished + units - progress;
    const later = unitsToBegin(operation, (ahead.get(index) ?? 0) * operation.rate - spare);
    if (!operation.outside && progress * msPerUnit(operation) < SHORTEST_MS && unfinished === 0)
      continue;
    wants.set(index, { units, progress, unfinished, ahead: later, lots: [] });
  }
  const weightOf = priorityWeights(needs);
  new Pegging(shift, wants, weightOf).peg(needs);
  const totals = new Map<number, number>();
  const goals = needs.flatMap((need) => {
    addTo(totals, need.material, need.quantity);
    return need.completes
      ? { ...need, total: totals.get(need.material)!, weight: weightOf(need) }
      : [];
  });
  return { of: wants, goals };
}

/** The solver's noise does not begin a piece. */
export function unitsToBegin({ isWhole }: Operation, units: number): number {
  return Math.max(0, isWhole ? Math.ceil(units - 1e-4) : units);
}

function priorityWeights(needs: Need[]): (need: Need) => number {
  const priorities = [...new Set(needs.map(({ priority }) => priority))].sort((a, b) => b - a);
  const ratio = Math.min(PRIORITY_RATIO, MOST_RATIO ** (1 / priorities.length));
  return ({ priority }) => ratio ** priorities.indexOf(priority);
}

/** Follows each need down its bill of materials, and gives it its share of each operation's quota. */
class Pegging {
  private readonly makers: Map<number, number[]>;
  private readonly stock = new Map<number, number>();
  /** The work that each need takes. */
  private readonly workMs = new Map<Need, number>();

  constructor(
    private readonly shift: Shift,
    private readonly wants: Map<number, Want>,
    private readonly weightOf: (need: Need) => number,
  ) {
    const wanted = [...wants.keys()];
    const makers = makersOf(wanted.map((operation) => shift.operations[operation]!));
    this.makers = new Map(
      [...makers].map(([material, own]) => [material, own.map((index) => wanted[index]!)]),
    );
  }

  peg(needs: Need[]): void {
    const { shift, wants, workMs } = this;
    for (const need of needs) {
      const by = Math.max(shift.from, Math.min(need.due, need.promised ?? Infinity));
      this.pull(need, need.material, need.quantity, by);
    }
    const valueOf = (need: Need): number => (need.price * need.quantity) / workMs.get(need)!;
    const highest = [...workMs.keys()].reduce(
      (most, need) => Math.max(most, valueOf(need)),
      Number.MIN_VALUE,
    );
    for (const { lots, progress } of wants.values()) {
      for (const lot of lots) {
        const need = lot.need!;
        const stake = need.isDue
          ? (DUE * valueOf(need)) / highest + COMPLETING * Number(need.completes)
          : 0;
        lot.weight = (1 + stake) * this.weightOf(need);
      }
      if ((lots.at(-1)?.upTo ?? 0) < progress - 1e-9)
        lots.push({ upTo: progress, by: Infinity, startBy: Infinity, weight: 1 });
    }
  }

  private pull(need: Need, material: number, quantity: number, by: number): void {
    const { shift, stock } = this;
    ensure(stock, material, () => {
      const { stock: opening, coming } = shift.stockOf(material);
      return opening + movedBy(coming, shift.to);
    });
    addTo(stock, material, -quantity);
    for (const index of this.makers.get(material) ?? []) {
      const [operation, want] = [shift.operations[index]!, this.wants.get(index)!];
      const perUnit =
        (perHour(operation.outputs, material) * operation.yields[shift.period]!) / operation.rate;
      const pegged = want.lots.at(-1)?.upTo ?? 0;
      const units = Math.min(-stock.get(material)! / perUnit, want.progress - pegged);
      if (!(units > 1e-7)) continue;
      const ms = operation.outside ? 0 : units * msPerUnit(operation);
      const end = by - operation.waitMs;
      want.lots.push({ upTo: pegged + units, need, by: end, startBy: end - ms, weight: 1 });
      addTo(this.workMs, need, ms + 1);
      addTo(stock, material, units * perUnit);
      // Its suppliers can run beside it, but for the last lot that they hand on.
      const lead = Math.min(
        ms,
        Math.max(operation.lot, Number(operation.isWhole)) * msPerUnit(operation),
      );
      for (const input of operation.inputs)
        this.pull(need, input.material, (units * input.perHour) / operation.rate, end - lead);
    }
  }
}

/** The first lot that some progress has not finished. */
export function lotAt({ lots }: Want, progress: number): Lot {
  return lots.find(({ upTo }) => upTo > progress + 1e-6) ?? lots.at(-1)!;
}
