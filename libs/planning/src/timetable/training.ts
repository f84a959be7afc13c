import { addTo, groupBy, HOUR, type Interval, keyOf, subtract, sumOf } from '@shiftloop/plant';
import type { Booking } from '../problem/problem';
import { crewOf } from '../problem/runs';
import type { Quota } from './quota';
import { lengthOf, type Shift, stepsDown, stepsUp } from './shift';
import { keptPart } from './standing-tasks';
import { SHORTEST_MS } from './task';

/** Training needs nothing but its trainee, so it fills the gaps that production leaves. Only what is kept has a time of its own. */
export class Training {
  private readonly kept: Booking[] = [];
  private readonly loose: { worker: number; skill: number; ms: number }[] = [];
  private readonly leftMs: number[];
  private readonly seatsMs: number[];

  constructor(
    private readonly whole: Shift,
    { allocation, kept }: Quota,
  ) {
    this.leftMs = whole.people.map(({ limitMs }) => limitMs);
    this.seatsMs = [...whole.seatsMs];
    const wanted = new Map<string, number>();
    for (const { worker, skill, hours } of allocation.training)
      addTo(wanted, keyOf(worker, skill), hours * HOUR);
    whole.standing.forEach((booking, index) => {
      const part = booking.operation === undefined && keptPart(whole, booking, kept.get(index));
      const ms = part ? this.take(booking.worker!, booking.skill, lengthOf(part)) : 0;
      if (ms === 0) return;
      this.kept.push(ms === lengthOf(booking) ? booking : { ...booking, to: booking.from + ms });
      addTo(wanted, keyOf(booking.worker, booking.skill), -ms);
    });
    // It is rounded up, because a certificate may hang on its last minutes. But everybody's whole steps come first.
    for (const round of [stepsDown, stepsUp])
      for (const { worker, skill } of allocation.training) {
        const key = keyOf(worker, skill);
        const ms =
          wanted.get(key)! < SHORTEST_MS
            ? 0
            : this.take(worker, skill, round(whole, wanted.get(key)!));
        addTo(wanted, key, -ms);
        const known = this.loose.find((one) => one.worker === worker && one.skill === skill);
        if (known) known.ms += ms;
        else if (ms > 0) this.loose.push({ worker, skill, ms });
      }
  }

  /** The shift that is left for production. */
  get rest(): Shift {
    const kept = groupBy(this.kept, ({ worker }) => worker);
    const people = this.whole.people.map((person, worker) =>
      this.leftMs[worker] === person.limitMs
        ? person
        : {
            ...person,
            limitMs: this.leftMs[worker]!,
            windows: subtract(person.windows, kept.get(worker) ?? []),
          },
    );
    return { ...this.whole, people };
  }

  bookingsBeside(work: Booking[]): Booking[] {
    const bookings = [...this.kept];
    const busy = new Map(this.loose.map(({ worker }): [number, Interval[]] => [worker, []]));
    for (const booking of [...work, ...this.kept])
      for (const worker of crewOf(booking)) busy.get(worker)?.push(booking);
    for (const { worker, skill, ms } of this.loose) {
      for (let left = ms; left > 0;) {
        const free = subtract(this.whole.people[worker]!.windows, busy.get(worker)!);
        const room = free.find((gap) => lengthOf(gap) >= left) ?? free[0];
        if (!room) break;
        const booking = { worker, skill, from: room.from, to: Math.min(room.to, room.from + left) };
        bookings.push(booking);
        busy.get(worker)!.push(booking);
        left -= lengthOf(booking);
      }
    }
    return bookings;
  }

  private take(worker: number, skill: number, wantedMs: number): number {
    const pinnedMs = sumOf(this.whole.standing, (one) =>
      one.worker === worker && one.pin !== undefined && one.operation !== undefined
        ? lengthOf(one)
        : 0,
    );
    const ms = Math.max(
      0,
      Math.min(wantedMs, this.leftMs[worker]! - pinnedMs, this.seatsMs[skill]!),
    );
    this.leftMs[worker]! -= ms;
    this.seatsMs[skill]! -= ms;
    return ms;
  }
}
