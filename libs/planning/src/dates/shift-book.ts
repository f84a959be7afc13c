import { ensure, HOUR, type Interval, sumOf } from '@shiftloop/plant';
import type { Step } from '../problem/book/book';
import type { Diary } from './diary';

/** Less time than this is rounding error. */
export const LEAST_MS = 50;

export interface Staffing {
  /** Each worker who may work in a skill, and until when. */
  holdersOf(skill: number): { worker: number; until: number }[];
  diaryOf(kind: 'workers' | 'machines', index: number): Diary;
  capacityHours: number;
}

interface Offer {
  diary: Diary;
  until: number;
}

/**
 * The people and machines of one period or later shift. Each has its hours taken from the front of
 * its day, and nothing pairs them up in time, so it says when work ends and is no timetable.
 */
export class ShiftBook {
  private readonly diaries = {
    workers: new Map<number, Diary>(),
    machines: new Map<number, Diary>(),
  };
  /** By skill. */
  private readonly offers = new Map<number, Offer[]>();
  private readonly fullSkills = new Set<number>();
  private capacityMs: number;

  constructor(
    readonly time: Interval,
    private readonly staffing: Staffing,
  ) {
    this.capacityMs = staffing.capacityHours * HOUR;
  }

  diary(kind: 'workers' | 'machines', index: number): Diary {
    return ensure(this.diaries[kind], index, () => this.staffing.diaryOf(kind, index));
  }

  /** The time that is free for a step before some moment, as far as each kind of limit goes. */
  room(step: Step, before = Infinity): Record<'people' | 'machines' | 'capacity', number> {
    const total = (offers: Offer[]): number =>
      sumOf(offers, (offer) => freeMs(offer, offer.diary.left));
    return {
      people: step.people > 0 ? this.crewMs(step, before) : Infinity,
      machines: step.machines.length > 0 ? total(this.machines(step, before)) : Infinity,
      capacity: step.batch || step.outside ? Infinity : this.capacityMs,
    };
  }

  /** A team works only for as long as all of it is there. */
  private crewMs(step: Step, before: number): number {
    const own = this.people(step, before).map((offer) => freeMs(offer, offer.diary.left));
    const total = sumOf(own, Number);
    if (step.people <= 1) return total / step.people;
    const longest = own.sort((a, b) => b - a).slice(0, step.people - 1);
    return Math.min(total / step.people, total - sumOf(longest, Number));
  }

  /** Much quicker than `room`, for the many shifts that are full. */
  hasRoom(step: Step): boolean {
    const { skill, people, machines, batch } = step;
    if ((people > 0 && this.fullSkills.has(skill)) || (!batch && this.capacityMs < LEAST_MS))
      return false;
    if (
      machines.length > 0 &&
      !machines.some((machine) => this.diary('machines', machine).left >= LEAST_MS)
    )
      return false;
    if (
      people === 0 ||
      this.people(step, Infinity).some((offer) => freeMs(offer, offer.diary.left) >= LEAST_MS)
    )
      return true;
    this.fullSkills.add(skill);
    return false;
  }

  /** Books as much of `wantedMs` as fits. */
  book(step: Step, wantedMs: number): (Interval & { ms: number }) | undefined {
    if (!this.hasRoom(step)) return undefined;
    const ms = Math.min(wantedMs, ...Object.values(this.room(step)));
    if (ms < LEAST_MS) return undefined;
    if (!step.batch) this.capacityMs -= ms;
    const taken = [
      take(this.people(step, Infinity), ms * step.people, step.people > 1 ? ms : Infinity),
      take(this.machines(step, Infinity), ms, Infinity),
    ].filter(({ length }) => length > 0);
    return {
      ms,
      from: Math.max(
        this.time.from,
        ...taken.map((pieces) => Math.min(...pieces.map(({ from }) => from))),
      ),
      to: Math.max(this.time.from, ...taken.flat().map(({ to }) => to)),
    };
  }

  private people({ skill }: Step, before: number): Offer[] {
    const offers = ensure(this.offers, skill, () =>
      this.staffing
        .holdersOf(skill)
        .map(({ worker, until }) => ({ diary: this.diary('workers', worker), until })),
    );
    return before === Infinity
      ? offers
      : offers.map((offer) => ({ ...offer, until: Math.min(offer.until, before) }));
  }

  private machines({ machines }: Step, until: number): Offer[] {
    return machines.map((machine) => ({ diary: this.diary('machines', machine), until }));
  }
}

function freeMs({ diary, until }: Offer, most: number): number {
  return most > 0
    ? Math.min(
        most,
        sumOf(diary.free, ({ from, to }) => Math.max(0, Math.min(to, until) - from)),
      )
    : 0;
}

/** From one after another, and from each at most `eachMs`. */
function take(offers: Offer[], ms: number, eachMs: number): Interval[] {
  const pieces: Interval[] = [];
  let left = ms;
  for (const offer of offers) {
    const { diary } = offer;
    for (let own = Math.min(left, eachMs, freeMs(offer, diary.left)); own >= 1;) {
      const { from, to } = diary.free[0]!;
      const piece = { from, to: Math.min(to, from + Math.round(own)) };
      diary.book(piece);
      pieces.push(piece);
      own -= piece.to - from;
      left -= piece.to - from;
    }
    if (left < 1) break;
  }
  return pieces;
}
