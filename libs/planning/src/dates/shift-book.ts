import { ensure, HOUR, type Interval, sumOf } from '@shiftloop/plant';
import { Diary } from '../course/diary';
import type { Step } from '../problem/book/book';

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
  task: number;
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
      people: step.people > 0 ? total(this.people(step, before)) / step.people : Infinity,
      machines: step.machines.length > 0 ? total(this.machines(step, -1, before)) : Infinity,
      capacity: step.batch ? Infinity : this.capacityMs,
    };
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

  /** Books as much of `wantedMs` as fits. `task` is what the machines' promises call the step. */
  book(
    step: Step,
    wantedMs: number,
    { task = -1, before = Infinity } = {},
  ): (Interval & { ms: number }) | undefined {
    if (!this.hasRoom(step)) return undefined;
    const ms = Math.min(wantedMs, ...Object.values(this.room(step, before)));
    if (ms < LEAST_MS) return undefined;
    if (!step.batch) this.capacityMs -= ms;
    const taken = [
      take(this.people(step, before), ms * step.people),
      take(this.machines(step, task, before), ms),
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
        .map(({ worker, until }) => ({ diary: this.diary('workers', worker), task: skill, until })),
    );
    return before === Infinity
      ? offers
      : offers.map((offer) => ({ ...offer, until: Math.min(offer.until, before) }));
  }

  private machines({ machines }: Step, task: number, until: number): Offer[] {
    return machines.map((machine) => ({ diary: this.diary('machines', machine), task, until }));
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

/** First what is promised to the task, then what is promised to none, and then whatever is left. */
function take(offers: Offer[], ms: number): Interval[] {
  const pieces: Interval[] = [];
  const limits = [
    ({ diary, task }: Offer): number => diary.promisedTo(task),
    ({ diary, task }: Offer): number => diary.allowance(task),
    (): number => Infinity,
  ];
  let left = ms;
  for (const limit of limits)
    for (const offer of offers) {
      const { diary, task } = offer;
      for (let own = Math.min(left, freeMs(offer, Math.min(limit(offer), diary.left))); own >= 1;) {
        const { from, to } = diary.free[0]!;
        const piece = { from, to: Math.min(to, from + Math.round(own)) };
        diary.book(task, piece);
        pieces.push(piece);
        own -= piece.to - from;
        left -= piece.to - from;
      }
      if (left < 1) return pieces;
    }
  return pieces;
}
