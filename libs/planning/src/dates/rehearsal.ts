import { addTo, ensure, groupBy, HOUR, type Interval, sumOf } from '@shiftloop/plant';
import { hoursOf } from '../course/allocation';
import type { Decision } from '../course/decision';
import type { Schedule } from '../course/schedule';
import { byUrgencyAndSupply } from '../course/sequence';
import type { Flow } from '../problem/batch-problem';
import type { Step } from '../problem/book/book';
import type { Booking, Problem } from '../problem/problem';
import { isServed, type Progress, serve, wholeSlotsMs } from './progress';
import { LEAST_MS } from './shift-book';
import { ShiftBooks } from './shift-books';
import { type Lot, Run, Supply } from './supply';

/** A backlog below this is the solver's noise, and no reason to hold goods back. */
const HELD_BACK = 1e-4;

/**
 * Carries out a decision on paper: the first period by its timetable, and the later ones in whole
 * slots, with what does not fit put off to the next. Goods that only a guess brings are left out.
 */
export class Rehearsal {
  readonly supplies: Supply[];
  readonly runs = new Map<Booking, Run>();
  private readonly steps: Step[];
  private readonly sequence: number[];
  /** By operation: the hours that the decision has asked for so far, less those that were done. */
  private readonly behind = new Map<number, number>();
  private readonly waiting: Map<number, Progress[]>;

  constructor(
    private readonly problem: Problem,
    private readonly decision: Decision,
    private readonly books: ShiftBooks,
    orders: Progress[],
  ) {
    const steps = new Map(problem.steps.map((step) => [step.id, step]));
    this.steps = problem.operations.map(({ id }) => steps.get(id)!);
    this.sequence = byUrgencyAndSupply(problem);
    this.waiting = groupBy(orders, ({ order }) => order.material);
    this.supplies = problem.materials.map(({ stock, stockSince }, material) => {
      const supply = new Supply(material);
      supply.add([{ from: stockSince, to: stockSince, quantity: stock }]);
      return supply;
    });
  }

  play(): void {
    const { periods } = this.problem;
    const outputs = new Map<number, [material: number, lot: Lot][]>();
    for (const period of periods.keys()) {
      this.receive((stage) => stage === period);
      for (const [due, made] of this.startBatches(period))
        ensure(outputs, Math.min(due, periods.length), () => []).push(made);
      if (period === 0) this.followTimetable();
      else this.followAllocation(period);
      const { to } = periods[period]!;
      this.problem.materials.forEach(({ batchOutputs }, material) => {
        if (batchOutputs[period])
          this.supplies[material]!.add([{ from: to, to, quantity: batchOutputs[period] }]);
      });
      for (const [material, lot] of outputs.get(period) ?? []) this.supplies[material]!.add([lot]);
      this.ship(period);
    }
    for (const [material, lot] of outputs.get(periods.length) ?? [])
      this.supplies[material]!.add([lot]);
    this.receive((stage) => stage >= periods.length);
  }

  private receive(isDue: (stage: number) => boolean): void {
    const { materials, periods } = this.problem;
    const bought = groupBy(this.decision.schedule.trades, ({ material }) => material);
    materials.forEach(({ deliveries, purchases, outage }, material) => {
      const certain = (bought.get(material) ?? []).filter(
        ({ period }) => periods[period]!.from >= (outage?.until ?? 0),
      );
      const coming = [
        ...deliveries,
        ...certain.map(({ period, bought: quantity }) => ({
          quantity,
          time: purchases[period]!.arrives,
          stage: purchases[period]!.stage,
        })),
      ];
      if (coming.length > 0)
        this.supplies[material]!.add(
          coming
            .filter(({ stage }) => isDue(stage))
            .map(({ time, quantity }) => ({ from: time, to: time, quantity })),
        );
    });
  }

  /** Returns their outputs, each with the period at whose end it comes. */
  private startBatches(period: number): [number, [number, Lot]][] {
    const starts = this.decision.schedule.starts.filter(
      (start) => start.period === period && !start.hold,
    );
    return starts.flatMap(({ inputs, outputs, size: planned, to }) => {
      const run = new Run();
      const size = Math.min(planned, this.possible(inputs));
      this.use(inputs, size, run);
      return outputs.map(({ material, perHour, period: due }): [number, [number, Lot]] => {
        const time = this.problem.periods[due]?.to ?? to;
        return [due, [material, { from: time, to: time, quantity: perHour * size, run }]];
      });
    });
  }

  private followTimetable(): void {
    const { operations } = this.problem;
    const work = this.decision.bookings
      .filter(({ operation }) => operation !== undefined)
      .sort((a, b) => a.from - b.from);
    const lots = new Map<number, Lot[]>();
    const worked = (booking: Booking): number => hoursOf(booking) * (booking.pace ?? 1);
    for (const booking of work) {
      const { outputs, yields } = operations[booking.operation!]!;
      const run = ensure(this.runs, booking, () => new Run());
      for (const { material, perHour } of outputs)
        ensure(lots, material, () => []).push({
          from: booking.from,
          to: booking.to,
          quantity: perHour * yields[0]! * worked(booking),
          run,
        });
    }
    for (const [material, own] of lots) this.supplies[material]!.add(own);
    for (const booking of work)
      this.use(operations[booking.operation!]!.inputs, worked(booking), this.runs.get(booking)!);
  }

  private followAllocation(period: number): void {
    const { course, schedule } = this.decision;
    for (const { operation, hours } of course[period]!.runs) addTo(this.behind, operation, hours);
    const rushes = schedule.rushes.filter((rush) => rush.period === period);
    const wanted = new Map<number, number>();
    for (const [before, own] of groupBy(rushes, (rush) => rush.before)) {
      for (const { operation, hours } of own) addTo(wanted, operation, hours);
      for (const operation of this.sequence.filter((one) => wanted.has(one)))
        addTo(wanted, operation, -this.work(operation, period, wanted.get(operation)!, before));
    }
    // Without ranks, a timetable may put any operation last.
    const isRanked =
      this.problem.terms.orderBook ||
      new Set(course[period]!.runs.map(({ operation }) => operation)).size < 2;
    for (const operation of this.sequence)
      this.work(operation, period, Infinity, Infinity, isRanked);
  }

  /** Returns the hours that were done. */
  private work(
    operation: number,
    period: number,
    most: number,
    before: number,
    isRanked = true,
  ): number {
    const wanted = Math.min(most, this.behind.get(operation) ?? 0);
    if (wanted < 1e-6) return 0;
    const { inputs, outputs, yields } = this.problem.operations[operation]!;
    const { slotMs, periods } = this.problem;
    const { from: start, to: end } = periods[period]!;
    const possible = this.possible(inputs);
    const until = before < end ? start + wholeSlotsMs((before - start) / HOUR, slotMs) : Infinity;
    const time = this.books
      .at(period)!
      .book(
        this.steps[operation]!,
        Math.max(LEAST_MS * Number(possible > 0), wholeSlotsMs(Math.min(wanted, possible), slotMs)),
        { task: operation, before: until },
      );
    if (!time) return 0;

    const run = new Run();
    const hours = Math.min(time.ms / HOUR, possible);
    const supplied = this.use(inputs, hours, run);
    const from = Math.min(end, Math.max(time.from, supplied.from));
    // Only a rush is sure to run beside the work that supplies it.
    const after = before < end ? from : Math.max(from, supplied.to);
    const to = Math.min(end, Math.max(after + time.to - time.from, supplied.to));
    const isTight =
      supplied.to > start && Math.max(from, supplied.to) + time.to - time.from > end + LEAST_MS;
    const lot = { ...(isRanked ? { from, to } : { from: end, to: end }), isTight };
    for (const { material, perHour } of outputs)
      this.supplies[material]!.add([{ ...lot, quantity: perHour * yields[period]! * hours, run }]);
    addTo(this.behind, operation, -hours);
    return hours;
  }

  private possible(inputs: Flow[]): number {
    return Math.min(
      ...inputs.map(({ material, perHour }) => this.supplies[material]!.left() / perHour),
    );
  }

  /** Returns when the first and the last of the inputs are there. */
  private use(inputs: Flow[], amount: number, run: Run): Interval {
    const taken = inputs.map(({ material, perHour }) =>
      this.supplies[material]!.take(perHour * amount, { run, range: { from: 0, to: 1 } }),
    );
    return {
      from: Math.max(0, ...taken.map((lots) => lots[0]?.from ?? 0)),
      to: Math.max(0, ...taken.flat().map(({ to }) => to)),
    };
  }

  private ship(period: number): void {
    const { problem, decision, books } = this;
    const next = books.at(period + 1)!.time.from;
    for (const [material, orders] of this.waiting) {
      const supply = this.supplies[material]!;
      // An order that falls due while the plant is closed ships only after the next period, and must not lose its goods.
      let isAwaited = false;
      const kept = keptBack(problem, decision.schedule, material, period);
      for (const progress of orders.filter((one) => one.order.due <= next && !isServed(one))) {
        serve(progress, supply.take(Math.min(progress.left, supply.left() - kept), progress));
        if (period === 0 && (kept > 0 || isAwaited) && !isServed(progress))
          progress.deferred = progress.left;
        isAwaited ||= progress.order.due > problem.periods[period]!.to;
      }
    }
  }
}

/** Goods that a decision holds for something more urgent while orders for them are overdue. */
function keptBack(
  { materials, terminal }: Problem,
  { positions }: Schedule,
  material: number,
  period: number,
): number {
  const { claims } = materials[material]!;
  if (!claims || terminal.kind !== 'none') return 0;
  const { stock, backlog } = positions[material]![period]!;
  const forecast = sumOf(claims, (claim) =>
    claim.stage <= period && claim.finalPrice === 0 ? claim.quantity : 0,
  );
  return backlog - forecast > HELD_BACK ? stock : 0;
}
