import {
  addTo,
  contains,
  ensure,
  firstEndingAfter,
  groupBy,
  HOUR,
  Interval,
  sumOf,
} from '@shiftloop/plant';
import { besideJobs } from '../course/beside-jobs';
import type { Decision } from '../course/decision';
import { Diary } from '../course/diary';
import { SkillLevels } from '../course/skill-levels';
import { type LaterShift, LaterShifts } from '../problem/book/later-shifts';
import type { Problem, Tenure, Worker } from '../problem/problem';
import { ShiftBook, type Staffing } from './shift-book';

/** A book for each period of the horizon, with what the decision promises in it, and for the shifts after. */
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
  ) {
    const skills = [...new Set(problem.steps.map(({ skill }) => skill))];
    const levels = new SkillLevels(problem);
    const certified = (skill: number): number[] =>
      [...problem.workers.keys()].filter((worker) => levels.certified(worker, skill));
    const rest = besideJobs(problem, decision.schedule.jobs);
    this.books = decision.course.map((allocation, period) => {
      const book = periodBook(
        rest,
        decision,
        period,
        new Map(skills.map((skill) => [skill, certified(skill)])),
      );
      levels.advance(allocation);
      return book;
    });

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
  problem: Problem,
  { course, schedule, bookings }: Decision,
  period: number,
  holders: Map<number, number[]>,
): ShiftBook {
  const { workers, machines, periods } = problem;
  const { work, runs, training } = course[period]!;
  const planned = new Map<number, number>();
  for (const { worker, hours } of [...work, ...training]) addTo(planned, worker, hours);
  const inBatches = new Set(
    schedule.starts
      .filter((start) => start.period <= period && period <= start.last)
      .map(({ machine }) => machine),
  );

  const book = new ShiftBook(periods[period]!, {
    capacityHours:
      problem.capacityHours[period]! - (period === 0 ? sumOf(runs, ({ hours }) => hours) : 0),
    holdersOf: (skill) =>
      holders
        .get(skill)!
        .map((worker) => ({ worker, until: workers[worker]!.abilities[skill]!.until })),
    diaryOf(kind, index): Diary {
      const { windows, hours } = problem[kind][index]!;
      const limit =
        kind === 'workers'
          ? Math.max(workers[index]!.limits[period]!.regular, planned.get(index) ?? 0)
          : inBatches.has(index)
            ? 0
            : Infinity;
      return new Diary(windows[period]!, Math.min(hours[period]!, limit) * HOUR);
    },
  });

  if (period === 0) {
    for (const booking of bookings) {
      book.diary('workers', booking.worker).book(booking.skill, booking);
      if (booking.machine !== undefined) book.diary('machines', booking.machine).book(-1, booking);
    }
    return book;
  }
  for (const { worker, skill, hours } of work)
    book.diary('workers', worker).promise(skill, hours * HOUR);
  // Training goes to the end of the day, as in a timetable.
  for (const { worker, hours } of training) {
    const diary = book.diary('workers', worker);
    const to = diary.free.at(-1)?.to ?? 0;
    diary.book(-1, { from: to - Math.round(hours * HOUR), to });
  }
  for (const { machine, operation, hours } of runs)
    if (machine !== undefined && !machines[machine]!.mayRecover)
      book.diary('machines', machine).promise(operation, hours * HOUR);
  return book;
}
