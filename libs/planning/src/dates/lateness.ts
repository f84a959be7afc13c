import {
  byUrgency,
  calendarOf,
  HOUR,
  type Interval,
  isRostered,
  show,
  sumOf,
} from '@shiftloop/plant';
import type { Order, Step } from '../problem/book/book';
import { netPerHour } from '../problem/book/steps';
import type { Problem, Worker } from '../problem/problem';
import {
  type Cause,
  isOutDuring,
  machinesBooked,
  machinesDown,
  NO_CAPACITY,
  nobodyAtWork,
  notSupplied,
  outsideWork,
  peopleAbsent,
  peopleBooked,
  takesTime,
  together,
  TOO_DEAR,
  upstream,
} from './causes';
import { Obstacles } from './obstacles';
import type { Progress } from './progress';
import { LEAST_MS, type ShiftBook } from './shift-book';
import type { ShiftBooks } from './shift-books';
import type { Sources } from './sources';
import type { Supply } from './supply';

/** Free time below this share of an order's own hours would not have saved it. */
const USELESS_SHARE = 0.02;

/** The cause is looked for in this many shifts before the due time. */
const MOST_SHIFTS = 60;

type Room = ReturnType<ShiftBook['room']> & { time: Interval };

interface Finding {
  cause: Cause;
  /** The step whose people or machines other orders have taken, if that is the cause. */
  booked?: Step;
}

/** Finds what keeps an order from being on time, in the books once all work is in them. */
export class Lateness {
  /** The orders that take work, the first to be ready first. */
  private readonly finished: Progress[];

  constructor(
    private readonly problem: Problem,
    private readonly books: ShiftBooks,
    private readonly supplies: Supply[],
    private readonly sources: Sources,
    orders: Progress[],
  ) {
    const now = problem.periods[0]!.from;
    this.finished = orders
      .filter(({ order, ready }) => order.id !== undefined && ready > now && ready < Infinity)
      .sort((a, b) => a.ready - b.ready);
  }

  explain(progress: Progress): Pick<Cause, 'reason' | 'remedy'> {
    const { order, ready } = progress;
    const { periods, terms, later } = this.problem;
    const now = periods[0]!.from;
    if (ready <= now) return { reason: 'it was not ready when it fell due', remedy: 'ship it' };
    if (ready === Infinity)
      return new Obstacles(this.problem, this.supplies, this.sources).explain(order);

    const found = this.find(
      order.material,
      order.quantity,
      { from: now, to: order.due > now ? order.due : ready },
      new Set(),
    );
    const slowest = found ? undefined : this.slowestStep(order.material);
    if (slowest) return takesTime(slowest);
    if (!found)
      return !terms.orderBook && order.due > later.from ? shortSighted(periods.length) : TOO_DEAR;
    const rival = found.booked && this.rivalOf(progress, found.booked);
    if (!rival) return found.cause;
    const which = `${byUrgency(rival, order) < 0 ? 'the more urgent order' : 'the order'} ${show(rival.id)}`;
    return {
      reason: `${found.cause.reason}, with ${which} ahead of it`,
      remedy: `${found.cause.remedy}, or put ${show(rival.id)} off`,
    };
  }

  /** What kept more of a material from being there within some time. */
  private find(
    material: number,
    quantity: number,
    time: Interval,
    seen: Set<number>,
  ): Finding | undefined {
    const { problem, sources } = this;
    const definition = problem.materials[material]!;
    if (seen.has(material)) return undefined;
    seen.add(material);
    const [step] = sources.routing.makersOf(material);
    if (!step) {
      const isBoughtAtOnce =
        definition.purchaseLimit > quantity && !definition.leadDays && !definition.outage;
      return isBoughtAtOnce
        ? undefined
        : {
            cause: notSupplied(
              definition,
              definition.deliveries.some((one) => one.time > time.from),
            ),
          };
    }

    if (step.outside && step.outside.from > time.from) return { cause: outsideWork(step, true) };
    const hours = quantity / netPerHour(step, material);
    const least = Math.max(problem.slotMs, LEAST_MS, USELESS_SHARE * hours * HOUR);
    const rooms = this.roomsOf(step, time);
    const usable = sumOf(rooms, ({ people, machines, capacity }) =>
      Math.min(people, machines, capacity),
    );
    if (usable < least)
      return this.outage(step, rooms, time) ?? { cause: this.booked(step, rooms), booked: step };

    for (const input of step.inputs.filter(
      (one) => this.supplies[one.material]!.left(time.to) < one.perHour * hours,
    )) {
      const root = this.find(input.material, input.perHour * hours, time, seen);
      if (root) return { ...root, cause: upstream(problem.materials[input.material]!, root.cause) };
    }
    return (
      this.outage(step, rooms, time) ??
      (step.batch && {
        cause: {
          ...this.booked(step, rooms),
          reason: `batches of ${show(step.id)} do not end in time`,
        },
      })
    );
  }

  /** The step in a material's bill that holds goods up for longest, whatever the room. */
  private slowestStep(material: number): Step | undefined {
    const { routing } = this.sources;
    const delayOf = ({ waitMs, lot, rate }: Step): number => waitMs + (lot / rate) * HOUR;
    const steps = routing.billOf(material).flatMap((one) => routing.makersOf(one)[0] ?? []);
    return steps
      .filter((step) => delayOf(step) >= Math.max(this.problem.slotMs, LEAST_MS))
      .sort((a, b) => delayOf(b) - delayOf(a))[0];
  }

  private roomsOf(step: Step, { to }: Interval): Room[] {
    const last = this.books.indexAt(to - 1);
    const rooms: Room[] = [];
    for (let index = Math.max(0, last - MOST_SHIFTS); index <= last; index++) {
      const book = this.books.at(index);
      if (book && book.time.from < to)
        rooms.push({
          ...book.room(step, to),
          time: { from: book.time.from, to: Math.min(to, book.time.to) },
        });
    }
    return rooms;
  }

  /** A breakdown or an absence is the cause if it takes time that could have been used. */
  private outage(step: Step, rooms: Room[], time: Interval): Finding | undefined {
    const down = this.sources
      .machinesOf(step)
      .filter((machine) =>
        rooms.some((room) => room.people >= LEAST_MS && isOutDuring(machine, room.time)),
      );
    if (down.length > 0) return { cause: machinesDown(down, time) };
    const { plant } = this.problem.later;
    const isMissed = (holder: Worker, { time: shift, machines }: Room): boolean =>
      machines >= LEAST_MS &&
      isOutDuring(holder, shift) &&
      isRostered(plant, holder.pattern, calendarOf(plant).currentOrNext(shift.from));
    const absent = this.sources
      .holdersOf(step)
      .filter(
        (holder) => holder.outages.length > 0 && rooms.some((room) => isMissed(holder, room)),
      );
    return absent.length > 0
      ? { cause: peopleAbsent(this.problem.skills[step.skill]!, absent) }
      : undefined;
  }

  private booked(step: Step, rooms: Room[]): Cause {
    const least = Math.max(this.problem.slotMs, LEAST_MS);
    const skill = this.problem.skills[step.skill]!;
    // Where lifting one limit alone would give room, that one is named.
    const gain = (...others: (keyof Omit<Room, 'time'>)[]): number =>
      sumOf(rooms, (room) => {
        const ms = Math.min(room.time.to - room.time.from, ...others.map((other) => room[other]));
        return ms >= least ? ms : 0;
      });
    const people =
      step.people > 0
        ? [
            {
              cause:
                this.sources.holdersOf(step).length > 0 ? peopleBooked(skill) : nobodyAtWork(skill),
              gain: gain('machines', 'capacity'),
            },
          ]
        : [];
    const machines =
      step.machines.length > 0
        ? [
            {
              cause: machinesBooked(this.sources.machinesOf(step)),
              gain: gain('people', 'capacity'),
            },
          ]
        : [];
    const capacity = rooms.some((room) => room.capacity < least)
      ? [{ cause: NO_CAPACITY, gain: gain('people', 'machines') }]
      : [];
    const limits = [...machines, ...people, ...capacity].sort((a, b) => b.gain - a.gain);
    return limits[0]!.gain > 0 ? limits[0]!.cause : together(limits.map(({ cause }) => cause));
  }

  /** The last order to be ready before this one that needs the same people or machines. */
  private rivalOf({ ready, order }: Progress, step: Step): Order | undefined {
    const { routing } = this.sources;
    const staff = new Set(
      this.sources.holdersOf(step).flatMap(({ tenures }) => tenures.map(({ skill }) => skill)),
    );
    const competes = (material: number): boolean => {
      const [other] = routing.makersOf(material);
      if (!other) return false;
      return step.machines.length > 0 && other.machines.length > 0
        ? other.machines.some((machine) => step.machines.includes(machine)) ||
            other.skill === step.skill
        : staff.has(other.skill);
    };
    return this.finished.findLast(
      (one) =>
        one.order !== order &&
        one.ready <= ready &&
        routing.billOf(one.order.material).some(competes),
    )?.order;
  }
}

function shortSighted(periods: number): Pick<Cause, 'reason' | 'remedy'> {
  return {
    reason: `the policy starts on it only ${periods} periods before it is due`,
    remedy: 'use the policy "resilient", or raise the horizon',
  };
}
