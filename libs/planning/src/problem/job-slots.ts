import {
  type Availability,
  calendarOf,
  clip,
  formatInstant,
  HOUR,
  type Interval,
  type JobProgress,
  jobProgress,
  overlap,
  parseInstant,
  type PlantState,
  type Job as RequestedJob,
  show,
  subtract,
} from '@shiftloop/plant';
import type { Job, JobSlot } from './job';
import { indexById } from './operations';
import type { Problem } from './problem';
import { workingWindows } from './workers';

type Parts = Pick<
  Problem,
  'periods' | 'slotMs' | 'workers' | 'machines' | 'skills' | 'given' | 'pinned'
>;

/** More choices of people, or of times for each, only slow the search. */
const SPARE_CANDIDATES = 5;
const STARTS = 8;

/** The open jobs, where each could go, and a note on each whose window has passed. */
export function jobsOf(
  state: PlantState,
  problem: Parts,
  availability: Availability,
): Pick<Problem, 'jobs' | 'jobSlots' | 'notes'> {
  const found = { jobs: [] as Job[], jobSlots: [] as JobSlot[], notes: [] as string[] };
  const now = problem.periods[0]!.from;
  const progress = jobProgress(state, now);
  if (progress.size === 0) return found;
  const [skills, machines] = [indexById(problem.skills), indexById(problem.machines)];
  const horizonEnd = problem.periods.at(-1)!.to;
  const next = calendarOf(state.definition).currentOrNext(horizonEnd).from;

  for (const [id, done] of progress) {
    const requested = state.jobs.get(id)!;
    const hours = requested.hours - done.hours;
    if (hours < 1e-6 || requested.from >= horizonEnd) continue;
    if (requested.to <= now) {
      found.notes.push(`the job ${show(id)} was not done by ${formatInstant(requested.to)}`);
      continue;
    }
    const mayWait = next + hours * HOUR <= requested.to && done.last?.to !== now;
    const job = {
      id,
      // A redefinition may have dropped the skill or the machine.
      skill: skills.get(requested.skill) ?? skills.get(undefined)!,
      machine: requested.machine === undefined ? undefined : machines.get(requested.machine),
      hours,
      missCost: mayWait ? 0 : requested.missCost,
    };
    const finder = new SlotFinder(state, problem, availability, job, found.jobs.push(job) - 1);
    found.jobSlots.push(...finder.slots(requested, done, progress.size + SPARE_CANDIDATES));
  }
  return found;
}

class SlotFinder {
  private readonly length: number;

  constructor(
    private readonly state: PlantState,
    private readonly problem: Parts,
    private readonly availability: Availability,
    private readonly job: Job,
    private readonly index: number,
  ) {
    this.length = Math.round(job.hours * HOUR);
  }

  slots(window: RequestedJob, { last }: JobProgress, mostPeople: number): JobSlot[] {
    const { periods, workers } = this.problem;
    const issued = (this.state.progress.actions ?? []).find(
      (action) => action.type === 'job' && action.job === this.job.id,
    ) as { worker: string; from: string } | undefined;
    const before =
      last?.to === periods[0]!.from
        ? { worker: last.worker, from: last.to }
        : issued && { worker: issued.worker, from: parseInstant(issued.from) };
    // The least versatile come first, which keeps the others free.
    const people = [...workers.entries()]
      .filter(([, { abilities }]) => abilities[this.job.skill]!.certified)
      .map(([worker, { id, abilities }]) => ({
        worker,
        rank: id === before?.worker ? -1 : abilities.filter(({ certified }) => certified).length,
      }))
      .sort((a, b) => a.rank - b.rank);

    const named: JobSlot[] = [];
    let count = 0;
    for (const { worker, rank } of people) {
      const preferred = rank < 0 ? before?.from : undefined;
      const own = this.startsOf(worker, 0, window, preferred).map((from) => ({
        ...this.slotAt(0, from),
        worker,
        issued: from === preferred,
      }));
      named.push(...own);
      if (own.length > 0 && ++count >= mostPeople) break;
    }
    // A job that is under way is finished by the same person, if that is possible at all.
    const continued = named.filter((slot) => slot.issued && slot.from === last?.to);
    if (continued.length > 0) return continued;

    const pooled = [...periods.keys()].slice(1).flatMap((period) => {
      for (const worker of workers.keys()) {
        const [from] = this.startsOf(worker, period, window);
        if (from !== undefined) return this.slotAt(period, from);
      }
      return [];
    });
    return [...named, ...pooled];
  }

  private startsOf(worker: number, period: number, window: Interval, preferred?: number): number[] {
    const { periods, workers, pinned, given } = this.problem;
    const { id, abilities, limits } = workers[worker]!;
    const { machine, skill, hours } = this.job;
    const own = periods[period]!;
    const holdsBatch = given.some((batch) => batch.machine === machine && batch.last >= period);
    if (holdsBatch || limits[period]!.allowance < hours - 1e-9) return [];

    const shift = { from: own.from, to: own.shiftEnd };
    const present = calendarOf(this.state.definition)
      .startingIn({ ...shift, from: period === 0 ? this.state.period.from : own.from })
      .flatMap((step) => workingWindows(this.state, this.availability, id, step));
    const fixed = pinned.filter(
      (pin) => pin.worker === worker || (machine !== undefined && pin.machine === machine),
    );
    const bounds = { from: window.from, to: Math.min(window.to, abilities[skill]!.until) };
    // Taking the gaps out of the shift joins the windows of its steps.
    const rooms = subtract(clip([shift], bounds), [...subtract([shift], present), ...fixed]);
    return rooms.flatMap(({ from, to }) => {
      const latest = to - this.length;
      const starts = Array.from({ length: STARTS }, (_, index) => from + index * this.length);
      return [...new Set([preferred ?? from, ...starts, latest])].filter(
        (start) => start >= from && start <= latest && start < own.to,
      );
    });
  }

  private slotAt(period: number, from: number): JobSlot {
    const { periods, slotMs } = this.problem;
    const slot: JobSlot = {
      job: this.index,
      period,
      from,
      to: from + this.length,
      issued: false,
      taken: [],
    };
    for (const [index, own] of periods.entries()) {
      if (!overlap(slot, own)) continue;
      const onGrid = (time: number, round: (slots: number) => number): number =>
        index > 0 || slotMs === 0 ? time : own.from + round((time - own.from) / slotMs) * slotMs;
      const [time] = clip(
        [{ from: onGrid(from, Math.floor), to: onGrid(slot.to, Math.ceil) }],
        own,
      );
      if (time) slot.taken.push({ period: index, time });
    }
    return slot;
  }
}
