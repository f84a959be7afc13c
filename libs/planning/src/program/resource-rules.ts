import { groupBy, keyOf, sumOf } from '@shiftloop/plant';
import type { RunShare } from '../course/allocation';
import type { Ban, Problem } from '../problem/problem';
import { permittedHours } from '../problem/workers';
import type { Program, Term } from '../solver/program';
import type { BatchLoad } from './batch-block';
import { type Column, labourOf, type PeriodColumns, timeOf } from './columns';

export interface PeriodScope {
  program: Program;
  problem: Problem;
  period: number;
  columns: PeriodColumns;
  load: BatchLoad;
}

export interface ResourceRows {
  all: number[];
  /** By worker. */
  workers: Map<number, number | undefined>;
  /** By skill. */
  seats: Map<number, number | undefined>;
  staffing: Map<number, number>;
}

/** The limits on people and machines within one period. */
export function addResourceRules(scope: PeriodScope): ResourceRows {
  const first = scope.program.rowCount;
  const rows = {
    workers: workersHaveTheirHours(scope),
    seats: trainingHasItsSeats(scope),
    staffing: runsAreStaffed(scope),
  };
  certificatesExpire(scope);
  bansHold(scope);
  teamsAreWhole(scope);
  machinesHaveTheirHours(scope);
  productionHasItsCapacity(scope);
  return {
    ...rows,
    all: scope.program.rowsSince(first),
  };
}

function workersHaveTheirHours(scope: PeriodScope): ResourceRows['workers'] {
  const { problem, period, columns, load } = scope;
  const byWorker = groupBy([...columns.work, ...columns.training], (share) => share.worker);
  const operating = groupBy(load.operators, (operator) => operator.worker);
  const rowOf = (worker: number): number | undefined =>
    shareOut(
      scope,
      [...timeOf(byWorker.get(worker) ?? []), ...(load.jobs.workers.get(worker) ?? [])],
      operating.get(worker)?.map(({ column }) => column),
      problem.workers[worker]!.hours[period]!,
    );
  return new Map(
    [...new Set([...byWorker.keys(), ...operating.keys(), ...load.jobs.workers.keys()])].map(
      (worker) => [worker, rowOf(worker)],
    ),
  );
}

function certificatesExpire(scope: PeriodScope): void {
  const { problem, period, columns } = scope;
  const expiring = columns.work.filter(({ worker, skill }) => {
    const person = problem.workers[worker]!;
    return permittedHours(person, skill, period) < person.hours[period]!;
  });
  for (const [worker, shares] of groupBy(expiring, (share) => share.worker)) {
    const person = problem.workers[worker]!;
    // Work under all the certificates that end by some time has to fit in before that time.
    for (const skill of new Set(shares.map((share) => share.skill))) {
      const ending = shares.filter(
        (share) => person.abilities[share.skill]!.until <= person.abilities[skill]!.until,
      );
      limit(scope, ending, permittedHours(person, skill, period));
    }
  }
}

/**
 * People are not paired with operations here, so a ban says that those whom it bars have to find
 * their hours in the skill's other operations. The timetable keeps the pairs apart.
 */
function bansHold({ program, problem, period, columns, load }: PeriodScope): void {
  const bans = problem.bans.filter((ban) => ban.period === period && ban.operation !== undefined);
  const keepApart = (group: Ban[]): void => {
    const { skill } = group[0]!;
    const work = columns.work.filter(
      (share) => share.skill === skill && group.some(({ worker }) => worker === share.worker),
    );
    const others = columns.runs.filter(
      (run) =>
        problem.operations[run.operation]!.skill === skill &&
        !group.some(({ operation }) => operation === run.operation),
    );
    const { terms = [], hours = 0 } = load.attendance.get(skill) ?? {};
    program.atMost(
      [
        ...timeOf(work),
        ...labourOf(others, -1),
        ...terms.map(([column, value]): Term => [column, -value]),
      ],
      hours,
    );
  };
  groupBy(bans, ({ operation }) => operation).forEach(keepApart);
  groupBy(bans, ({ worker, skill }) => keyOf(worker, skill)).forEach(keepApart);
}

/** One person's hours, or a third's beside a team of two, are of no use to a team. */
function teamsAreWhole({ program, problem, period, columns }: PeriodScope): void {
  const teamwork = columns.runs.filter(
    ({ operation }) => problem.operations[operation]!.people > 1,
  );
  const keyFor = ({ operation }: RunShare): string =>
    keyOf(problem.operations[operation]!.skill, problem.operations[operation]!.people);
  for (const runs of groupBy(teamwork, keyFor).values()) {
    const { skill, people } = problem.operations[runs[0]!.operation]!;
    const hours = [
      ...new Set(columns.work.filter((share) => share.skill === skill).map(({ worker }) => worker)),
    ]
      .map((worker) => permittedHours(problem.workers[worker]!, skill, period))
      .sort((a, b) => b - a);
    // Each team is at work for as long as the member who leaves first.
    program.atMost(
      timeOf(runs),
      sumOf(hours.entries(), ([index, own]) => ((index + 1) % people === 0 ? own : 0)),
    );
  }
}

function machinesHaveTheirHours(scope: PeriodScope): void {
  const { problem, period, columns, load } = scope;
  const runs = groupBy(columns.runs, (run) => run.machine);
  for (const machine of new Set([...runs.keys(), ...load.machines.keys()])) {
    if (machine !== undefined)
      shareOut(
        scope,
        [...timeOf(runs.get(machine) ?? []), ...(load.jobs.machines.get(machine) ?? [])],
        load.machines.get(machine),
        problem.machines[machine]!.hours[period]!,
      );
  }
}

function trainingHasItsSeats(scope: PeriodScope): ResourceRows['seats'] {
  const { problem, period, columns } = scope;
  const bySkill = groupBy(columns.training, (share) => share.skill);
  return new Map(
    [...bySkill].map(([skill, shares]) => [
      skill,
      limit(scope, shares, problem.skills[skill]!.trainingHours[period]!),
    ]),
  );
}

function productionHasItsCapacity(scope: PeriodScope): void {
  limit(scope, scope.columns.runs, scope.problem.capacityHours[scope.period]!);
}

function runsAreStaffed({
  program,
  problem,
  columns,
  load,
}: PeriodScope): ResourceRows['staffing'] {
  const work = groupBy(columns.work, ({ skill }) => skill);
  const runs = groupBy(columns.runs, ({ operation }) => problem.operations[operation]!.skill);
  const balance = (skill: number): number => {
    const { terms = [], hours = 0 } = load.attendance.get(skill) ?? {};
    const attending = terms.map(([column, value]): Term => [column, -value]);
    return program.equal(
      [...timeOf(work.get(skill) ?? []), ...labourOf(runs.get(skill) ?? [], -1), ...attending],
      hours,
    );
  };
  const skills = new Set([...work.keys(), ...runs.keys(), ...load.attendance.keys()]);
  return new Map([...skills].map((skill) => [skill, balance(skill)]));
}

/** A worker's or machine's hours go to shares of them, or whole to one of some binaries. */
function shareOut(
  { program }: PeriodScope,
  shares: Term[],
  whole: number[] = [],
  hours: number,
): number | undefined {
  if (whole.length === 0) return program.atMost(shares, hours);
  // The last minutes of a period can hold a batch's start and no whole slot.
  if (hours === 0) program.atMost(shares, 0);
  return program.atMost(
    [...shares, ...whole.map((column): Term => [column, hours || 1])],
    hours || 1,
  );
}

function limit({ program }: PeriodScope, columns: Column[], hours: number): number | undefined {
  return program.atMost(timeOf(columns), hours);
}
