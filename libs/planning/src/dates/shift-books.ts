import {
  contains,
  ensure,
  firstEndingAfter,
  groupBy,
  HOUR,
  hoursIn,
  type Interval,
  joined,
} from '@shiftloop/plant';
import type { Decision } from '../course/decision';
import { type LaterShift, LaterShifts } from '../problem/book/later-shifts';
import type { Problem, Tenure, Worker } from '../problem/problem';
import { crewOf, isRun } from '../problem/runs';
import { Diary } from './diary';
import type { Played, Rehearsal } from './rehearsal';
import { ShiftBook, type Staffing } from './shift-book';

/** A book for each period of the horizon, with its timetable in it, and for the shifts after. */
export class ShiftBooks {
  /** With the certificates that the decision wins among their tenures. */
  readonly workers: Worker[];
  private readonly books: ShiftBook[];
  private readonly times: Interval[];
  private readonly shifts: LaterShifts;
  private readonly tenures: Map<number, (Tenure & { worker: number })[]>;

  constructor(
    private readonly problem: Problem,
    decision: Decision,
    { played, levels }: Pick<Rehearsal, 'played' | 'levels'>,
  ) {
    this.books = played.map((one) => periodBook(problem, one));
    const trained = groupBy(
      decision.course.flatMap(({ training }) => training),
      ({ worker }) => worker,
    );
    this.workers = problem.workers.map((person, worker) => {
      const won = [...new Set(trained.get(worker)?.map(({ skill }) => skill))]
        .filter((skill) => !person.abilities[skill]!.certified && levels.certified(worker, skill))
        .map((skill) => ({ skill, from: problem.later.from, to: person.abilities[skill]!.until }));
      return {
        ...person,
        tenures: [
          ...person.tenures.filter(({ skill }) => !won.some((one) => one.skill === skill)),
          ...won,
        ],
      };
    });
    this.tenures = groupBy(
      this.workers.flatMap(({ tenures }, worker) =>
        tenures.map((tenure) => ({ ...tenure, worker })),
      ),
      ({ skill }) => skill,
    );
    this.times = [...problem.periods];
    this.shifts = new LaterShifts(problem.later);
  }

  /** Undefined beyond the longest reach. */
  at(index: number): ShiftBook | undefined {
    while (this.books.length <= index) {
      const shift = this.shifts.at(this.books.length - this.problem.periods.length);
      if (!shift) return undefined;
      this.books.push(this.laterBook(shift));
      this.times.push(shift);
    }
    return this.books[index];
  }

  /** The first that ends after a time. */
  indexAt(time: number): number {
    while (this.books.at(-1)!.time.to <= time && this.at(this.books.length));
    return firstEndingAfter(this.times, time);
  }

  private laterBook(shift: LaterShift): ShiftBook {
    const { problem, shifts } = this;
    const holders = new Map<number, ReturnType<Staffing['holdersOf']>>();
    return new ShiftBook(shift, {
      capacityHours: problem.later.plant.control.capacityHours ?? Infinity,
      diaryOf: (kind, index) =>
        new Diary(
          shifts.windowsOf(problem[kind][index]!, shift),
          shifts.hoursOf(problem[kind][index]!, shift) * HOUR,
        ),
      holdersOf: (skill) =>
        ensure(holders, skill, () =>
          (this.tenures.get(skill) ?? [])
            .filter(
              (tenure) =>
                contains(tenure, shift.from) &&
                shifts.hoursOf(this.workers[tenure.worker]!, shift) > 0,
            )
            // The least versatile come first, which keeps the others free.
            .sort(
              (a, b) =>
                this.workers[a.worker]!.tenures.length - this.workers[b.worker]!.tenures.length,
            )
            .map(({ worker, to }) => ({ worker, until: to })),
        ),
    });
  }
}

function periodBook(
  { workers, periods, operations }: Problem,
  { shift, bookings, isCertified }: Played,
): ShiftBook {
  const runs = bookings.filter(isRun).filter(({ operation }) => !operations[operation]!.outside);
  const byWorker = groupBy(
    bookings.flatMap((booking) => crewOf(booking).map((worker) => ({ worker, booking }))),
    ({ worker }) => worker,
  );
  const byMachine = groupBy(bookings, ({ machine }) => machine);
  return new ShiftBook(periods[shift.period]!, {
    capacityHours: shift.capacityMs / HOUR - hoursIn(runs),
    holdersOf: (skill) =>
      workers.flatMap(({ abilities }, worker) =>
        isCertified(worker, skill) ? { worker, until: abilities[skill]!.until } : [],
      ),
    diaryOf(kind, index): Diary {
      const { windows } = shift[kind === 'workers' ? 'people' : kind][index]!;
      const diary = new Diary(
        windows,
        kind === 'workers' ? shift.people[index]!.limitMs : hoursIn(windows) * HOUR,
      );
      const own =
        kind === 'workers'
          ? byWorker.get(index)?.map(({ booking }) => booking)
          : byMachine.get(index);
      for (const time of joined(own ?? [])) diary.book(time);
      return diary;
    },
  });
}
