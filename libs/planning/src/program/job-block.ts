import { ensure, groupBy, hoursIn, keyOf } from '@shiftloop/plant';
import { machineHoursTaken } from '../course/beside-jobs';
import type { Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import type { BatchLoad } from './batch-block';
import { CHANGE } from './tie-breaks';

export interface JobBlock {
  /** By slot. */
  jobColumns: number[];
  /** By job: its slots as the alternatives of a dive. */
  jobChoices: number[][][];
  jobTieBreaks: number;
}

/** Each job takes one of its slots, or is missed. It adds the slots' hours to `loads`. */
export function addJobBlock(program: Program, problem: Problem, loads: BatchLoad[]): JobBlock {
  const { jobs, jobSlots, periods, machines } = problem;
  // Of equal plans: the issued slot, then the earliest, then the first listed, and any rather than none.
  const highestTieBreak = CHANGE * (periods.length + 3);
  const jobColumns = jobSlots.map(({ job, period, worker, issued, taken, from }, index) => {
    const { skill, machine } = jobs[job]!;
    const { from: start, to: end } = periods[period]!;
    const lateness = period + (from - start) / (end - start);
    const column = program.integerColumn(
      issued ? 0 : CHANGE * (1 + lateness + index / jobSlots.length / 100),
      1,
    );
    for (const { period: during, time } of taken) {
      const { attendance, jobs: booked } = loads[during]!;
      const term: Term = [column, hoursIn([time])];
      if (worker === undefined)
        ensure(attendance, skill, () => ({ terms: [], hours: 0 })).terms.push(term);
      else ensure(booked.workers, worker, () => []).push(term);
      if (machine === undefined) continue;
      const hours = machineHoursTaken(machines[machine]!, during, time);
      ensure(booked.machines, machine, () => []).push([column, hours]);
    }
    return column;
  });

  const byJob = groupBy(jobSlots.keys(), (slot) => jobSlots[slot]!.job);
  const jobChoices = jobs.map(({ missCost }, job) => {
    const own = (byJob.get(job) ?? []).map((slot) => jobColumns[slot]!);
    const missed = program.column(missCost + highestTieBreak);
    program.equal(
      [missed, ...own].map((column): Term => [column, 1]),
      1,
    );
    return own.map((column) => [column]);
  });
  jobsDoNotOverlap(program, problem, jobColumns);
  return { jobColumns, jobChoices, jobTieBreaks: jobs.length * highestTieBreak };
}

/** Two stretches overlap only if one holds the other's start, so a row for each start is enough. */
function jobsDoNotOverlap(program: Program, { jobs, jobSlots }: Problem, columns: number[]): void {
  const uses = [...jobSlots.entries()].flatMap(([index, slot]) => {
    const { machine } = jobs[slot.job]!;
    if (slot.worker === undefined) return [];
    const resources = [keyOf('worker', slot.worker)];
    if (machine !== undefined) resources.push(keyOf('machine', machine));
    return resources.map((resource) => ({ ...slot, resource, column: columns[index]! }));
  });
  for (const own of groupBy(uses, ({ resource }) => resource).values()) {
    for (const start of new Set(own.map(({ from }) => from))) {
      const running = own.filter(({ from, to }) => from <= start && start < to);
      if (new Set(running.map(({ job }) => job)).size > 1)
        program.atMost(
          running.map(({ column }): Term => [column, 1]),
          1,
        );
    }
  }
}
