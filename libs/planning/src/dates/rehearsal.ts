import { addTo, ensure, groupBy, sumOf } from '@shiftloop/plant';
import { hoursAtRate } from '../course/allocation';
import { besideJobs } from '../course/beside-jobs';
import type { Decision } from '../course/decision';
import { type Handover, openingOf } from '../course/decision';
import { movementOfRuns } from '../course/movement';
import type { Schedule } from '../course/schedule';
import { SkillLevels } from '../course/skill-levels';
import type { Flow } from '../problem/batch-problem';
import { nextStart } from '../problem/book/later-shifts';
import type { Booking, Problem, Resource } from '../problem/problem';
import {
  asSteadyFlow,
  isRun,
  movedBy,
  movesTimes,
  outputOfBooking,
  progressionOf,
  unitsBegun,
} from '../problem/runs';
import { withPieceSupplies } from '../timetable/piece-supplies';
import { hoursByOperation, needsOf, type Quota } from '../timetable/quota';
import { type Shift, shiftOf } from '../timetable/shift';
import { EFFORTS, timetable } from '../timetable/timetable';
import { isServed, type Progress, serve } from './progress';
import { type Lot, Run, Supply } from './supply';

/** A backlog below this is the solver's noise, and no reason to hold goods back. */
const HELD_BACK = 1e-4;

/** One period's timetable. */
export interface Played {
  shift: Shift;
  bookings: Booking[];
  isCertified: (worker: number, skill: number) => boolean;
}

/**
 * Carries out a decision on paper, with a timetable for each period. What finds no place in one is
 * put off to the next. Goods that only a guess brings are left out.
 */
export class Rehearsal {
  readonly supplies: Supply[];
  readonly runs = new Map<Booking, Run>();
  readonly played: Played[] = [];
  /** After the last period that was played. */
  readonly levels: SkillLevels;
  /** By operation: the hours that the decision has asked for so far, less those that were done. */
  private readonly behind = new Map<number, number>();
  private readonly waiting: Map<number, Progress[]>;
  /** By material, the goods that are not there yet. */
  private readonly coming = new Map<number, Lot[]>();
  private readonly rest: Problem;
  private handover: Handover;

  constructor(
    private readonly problem: Problem,
    private readonly decision: Decision,
    private readonly orders: Progress[],
  ) {
    this.levels = new SkillLevels(problem);
    this.rest = besideJobs(problem, decision.schedule.jobs);
    this.handover = openingOf(problem);
    this.waiting = groupBy(orders, ({ order }) => order.material);
    this.supplies = problem.materials.map(({ stock, stockSince, maturing }, material) => {
      const supply = new Supply(material);
      supply.add([{ from: stockSince, to: stockSince, quantity: stock }]);
      this.expect(material, maturing);
      return supply;
    });
  }

  play(): void {
    const { periods, materials, operations } = this.problem;
    const outputs = new Map<number, [material: number, lot: Lot][]>();
    for (const [period, { from, to }] of periods.entries()) {
      this.receive((stage) => stage === period);
      this.stockUp(from);
      for (const [due, made] of this.startBatches(period))
        ensure(outputs, Math.min(due, periods.length), () => []).push(made);
      this.work(period);
      materials.forEach(({ batchOutputs }, material) => {
        if (batchOutputs[period])
          this.supplies[material]!.add([{ from: to, to, quantity: batchOutputs[period] }]);
      });
      for (const [material, lot] of outputs.get(period) ?? []) this.supplies[material]!.add([lot]);
      this.ship(period);
    }
    const { to } = periods.at(-1)!;
    for (const [material, quantity] of asSteadyFlow(operations, this.handover.openRuns))
      this.expect(material, [{ from: to, to, quantity }]);
    for (const [material, lot] of outputs.get(periods.length) ?? []) this.expect(material, [lot]);
    this.receive((stage) => stage >= periods.length);
    this.stockUp(Infinity);
  }

  private expect(material: number, lots: Lot[]): void {
    if (lots.length > 0) ensure(this.coming, material, () => []).push(...lots);
  }

  /** Moves what has come by a time into the supplies. */
  private stockUp(time: number): void {
    for (const [material, lots] of this.coming) {
      const parts = lots.map((lot) => splitAt(lot, time));
      this.supplies[material]!.add(parts.flatMap(({ there }) => there ?? []));
      const later = parts.flatMap(({ rest }) => rest ?? []);
      if (later.length > 0) this.coming.set(material, later);
      else this.coming.delete(material);
    }
  }

  private receive(isDue: (stage: number) => boolean): void {
    const { materials, periods } = this.problem;
    const bought = groupBy(this.decision.schedule.trades, ({ material }) => material);
    materials.forEach(({ deliveries, purchases, outage }, material) => {
      if (deliveries.length === 0 && !bought.has(material)) return;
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
      this.expect(
        material,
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

  private work(period: number): void {
    const { problem, decision, levels } = this;
    const { operations, periods, terms } = problem;
    const allocation = decision.course[period]!;
    const isCertified = levels.certificates();
    const shift = shiftOf(besideOtherWork(this.rest, decision, period), {
      ...this.handover,
      period,
      isCertified,
      stockOf: (material) => ({
        stock: this.supplies[material]!.left(),
        coming: this.coming.get(material) ?? [],
      }),
    });
    const { bookings, handover } =
      period === 0
        ? decision.timetable
        : timetable(shift, this.quotaFor(period, shift), {
            effort: EFFORTS.sketch,
            isSketch: true,
          });
    this.played.push({ shift, bookings, isCertified });
    this.handover = handover;
    levels.advance(allocation);

    const work = bookings.filter(isRun).sort((a, b) => a.from - b.from);
    // Without the ranks of the order book, a later timetable may put any operation last.
    const earliest =
      period === 0 || terms.orderBook || new Set(work.map(({ operation }) => operation)).size < 2
        ? 0
        : periods[period]!.to;
    const runs: Run[] = [];
    for (const booking of work) {
      const operation = operations[booking.operation]!;
      const run = new Run();
      if (period === 0) this.runs.set(booking, run);
      else addTo(this.behind, booking.operation, -hoursAtRate(operation, booking));
      const made = outputOfBooking(operation, booking);
      for (const { material, perHour } of operation.outputs) {
        const lots = movesTimes(made, (perHour * operation.yields[period]!) / operation.rate);
        const whole = sumOf(lots, ({ quantity }) => quantity);
        const delay = (time: number): number => Math.max(time, earliest + operation.waitMs);
        this.expect(
          material,
          lots.map(({ from, to, quantity }) => ({
            from: delay(from),
            to: delay(to),
            quantity,
            run,
            whole,
          })),
        );
      }
      runs.push(run);
    }
    this.stockUp(periods[period]!.to);
    work.forEach((booking, index) => {
      const operation = operations[booking.operation]!;
      this.use(
        operation.inputs,
        unitsBegun(operation, progressionOf(operation, booking).units) / operation.rate,
        runs[index]!,
      );
    });
  }

  private quotaFor(period: number, shift: Shift): Quota {
    const { problem, decision, behind } = this;
    const planned = decision.course[period]!;
    const own = hoursByOperation([planned]);
    for (const [operation, hours] of own) addTo(behind, operation, hours);
    const runs = [
      ...planned.runs.map((run) => ({
        ...run,
        hours:
          run.hours *
          Math.min(1, Math.max(0, behind.get(run.operation)!) / own.get(run.operation)!),
      })),
      ...[...behind].map(([operation, hours]) => ({
        operation,
        hours: hours - (own.get(operation) ?? 0),
      })),
    ].filter(({ hours }) => hours > 1e-7);
    const opening = (material: number): number => {
      const { stock, coming } = shift.stockOf(material);
      return stock + movedBy(coming, shift.to);
    };
    const allocation = withPieceSupplies(
      problem,
      { ...planned, runs },
      shift.openRuns,
      opening,
    ).allocation;
    const moved = movementOfRuns(problem, allocation, period).get(period);
    const open = this.orders
      .filter((one) => !isServed(one) && !one.order.isPooled)
      .map(({ order, left }) => ({ ...order, quantity: left }));
    return {
      allocation,
      kept: new Map(),
      ahead: hoursByOperation(decision.course.slice(period + 1)),
      needs: needsOf(
        problem,
        period,
        open,
        (material) => opening(material) + (moved?.get(material) ?? 0),
      ),
    };
  }

  private possible(inputs: Flow[]): number {
    return Math.min(
      ...inputs.map(({ material, perHour }) => this.supplies[material]!.left() / perHour),
    );
  }

  private use(inputs: Flow[], amount: number, run: Run): void {
    for (const { material, perHour } of inputs)
      this.supplies[material]!.take(perHour * amount, { run, range: { from: 0, to: 1 } });
  }

  private ship(period: number): void {
    const { problem, decision } = this;
    const next = nextStart(problem, period);
    for (const [material, orders] of this.waiting) {
      const due = orders.filter((one) => one.order.due <= next && !isServed(one));
      if (due.length === 0) continue;
      const supply = this.supplies[material]!;
      // An order that falls due while the plant is closed ships only after the next period, and must not lose its goods.
      let isAwaited = false;
      const kept = keptBack(problem, decision.schedule, material, period);
      for (const progress of due) {
        serve(progress, supply.take(Math.min(progress.left, supply.left() - kept), progress));
        if (period === 0 && (kept > 0 || isAwaited) && !isServed(progress))
          progress.deferred = progress.left;
        isAwaited ||= progress.order.due > problem.periods[period]!.to;
      }
    }
  }
}

function splitAt(lot: Lot, time: number): { there?: Lot; rest?: Lot } {
  if (lot.to <= time) return { there: lot };
  if (lot.from >= time) return { rest: lot };
  const quantity = movedBy([lot], time);
  return {
    there: { ...lot, to: time, quantity },
    rest: { ...lot, from: time, quantity: lot.quantity - quantity },
  };
}

/** The problem with only the overtime that a period was given, and without the machines that hold batches in it. */
function besideOtherWork(
  problem: Problem,
  { course, schedule }: Decision,
  period: number,
): Problem {
  const planned = new Map<number, number>();
  for (const { worker, hours } of [...course[period]!.work, ...course[period]!.training])
    addTo(planned, worker, hours);
  const inBatches = new Set(
    schedule.starts
      .filter((start) => start.period <= period && period <= start.last)
      .map(({ machine }) => machine),
  );
  const atMost = <T extends Resource>(one: T, hours: number): T =>
    hours >= one.hours[period]! ? one : { ...one, hours: one.hours.with(period, hours) };
  return {
    ...problem,
    workers: problem.workers.map((one, worker) =>
      atMost(one, Math.max(one.limits[period]!.regular, planned.get(worker) ?? 0)),
    ),
    machines: problem.machines.map((one, machine) =>
      atMost(one, inBatches.has(machine) ? 0 : Infinity),
    ),
  };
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
