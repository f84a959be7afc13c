import { clip, ensure, groupBy, hoursIn, type Interval, keyOf, sumOf } from '@shiftloop/plant';
import type { RunShare } from '../course/allocation';
import type { Deadline } from '../problem/book/book';
import { inputsOf, serving } from '../problem/operations';
import type { Delivery, Material, Operation, Problem, Resource } from '../problem/problem';
import { type Program, sum, type Term, times } from '../solver/program';
import { type Column, type PeriodColumns, total } from './columns';
import { EFFORT } from './tie-breaks';
import { addOutputTerms, type Amount, arriving, type StockColumns } from './stock-block';

/** A period is cut at no more times than this, and at fewer if many runs would be cut. */
const MOST_CUTS = 12;
const MOST_PIECES = 300;

const FEW_PEOPLE = 24;

type Run = RunShare & Omit<Column, 'column'>;
type Piece = Run & { terms: Term[] };

interface Team {
  members: Resource[];
  /** By skill, the columns of their work in the whole period. */
  work: Map<number, number[]>;
}

interface EarlyRun extends RunShare {
  /** The time by which these hours have to be done. */
  before: number;
  column: number;
}

/**
 * Cuts a period at the times by which goods are due or arrive, and shares the hours of the
 * operations concerned among the pieces. All other work fills what the period has left.
 */
export class EarlyHours {
  private readonly runs: EarlyRun[] = [];
  readonly cuts: number[];
  private readonly time: Interval;
  /** The run columns of each operation and machine that is concerned. */
  private readonly wholes: (Run & { columns: number[] })[];

  constructor(
    private readonly program: Program,
    private readonly problem: Problem,
    private readonly period: number,
    private readonly columns: PeriodColumns,
    private readonly stocks: StockColumns[][],
    /** By material, the output of earlier periods that can be used in this one. */
    private readonly delayed: Map<number, Term[]>,
    deadlines: Deadline[],
  ) {
    const { operations, materials } = problem;
    this.time = problem.periods[period]!;
    const used = inputsOf(operations);
    const late = [...used].filter((material) => this.lateArrivals(materials[material]!).length > 0);
    const concerned = new Set(
      serving(operations, [
        ...deadlines.map(({ material }) => material),
        ...madeFrom(operations, late),
      ]),
    );
    const own = columns.runs.filter(
      ({ operation, arrives }) => arrives === undefined && concerned.has(operations[operation]!),
    );
    this.wholes = [
      ...groupBy(own, ({ operation, machine }) => keyOf(operation, machine)).values(),
    ].map((same) => ({
      operation: same[0]!.operation,
      machine: same[0]!.machine,
      weight: same[0]!.weight,
      labour: same[0]!.labour,
      columns: same.map(({ column }) => column),
    }));

    const moments = [
      ...deadlines,
      ...late.flatMap((material) => this.lateArrivals(materials[material]!)),
    ].map(({ time }) => time);
    this.cuts = evenChoice(
      [...new Set(moments)].sort((a, b) => a - b),
      Math.min(MOST_CUTS, Math.max(2, Math.floor(MOST_PIECES / this.wholes.length))),
    );
    this.addPieces(late.length > 0);
  }

  /** What a material has gained from the period's start until a cut, or until its end. */
  gainBy(material: number, time: number): Amount {
    const definition = this.problem.materials[material]!;
    const waiting = this.lateArrivals(definition).filter((delivery) => delivery.time > time);
    return {
      terms: [
        ...arriving(definition, this.stocks[material]!, this.period),
        ...(this.outputBy(time).get(material) ?? []),
      ],
      given:
        definition.arrivals[this.period]! +
        definition.inProcess[this.period]! -
        sumOf(waiting, ({ quantity }) => quantity),
    };
  }

  private readonly outputs = new Map<number, Map<number, Term[]>>();

  private outputBy(time: number): Map<number, Term[]> {
    return ensure(this.outputs, time, () => {
      const { problem, period, delayed } = this;
      const runs =
        time >= this.time.to ? this.columns.runs : this.runs.filter(({ before }) => before <= time);
      const output = addOutputTerms(problem, runs, period).get(period) ?? new Map<number, Term[]>();
      for (const [material, terms] of delayed) ensure(output, material, () => []).push(...terms);
      return output;
    });
  }

  private lateArrivals({ deliveries }: Material): Delivery[] {
    return deliveries.filter(({ stage, time }) => stage === this.period && time > this.time.from);
  }

  private addPieces(hasLateArrivals: boolean): void {
    const { program, cuts } = this;
    const pieces = this.wholes.map(({ operation, machine, columns }) => {
      // No hour is early without a reason.
      const early = cuts.map((before, cut) => ({
        before,
        operation,
        machine,
        column: program.column((EFFORT / MOST_CUTS) * (cuts.length - cut)),
      }));
      const rest = [...sum(columns), ...total(early, -1)];
      program.atLeast(rest, 0);
      this.runs.push(...early);
      return [...early.map((run) => total([run])), rest];
    });

    const ends = hasLateArrivals ? [...cuts, this.time.to] : cuts;
    const teams = this.teams();
    const given = new Map<number[], number[]>();
    ends.forEach((to, piece) => {
      const time = { from: cuts[piece - 1] ?? this.time.from, to };
      const runs = this.wholes.map((whole, index) => ({ ...whole, terms: pieces[index]![piece]! }));
      this.limitMachines(time, runs);
      this.limitPeople(time, runs, teams, given);
      this.limitInputs(time);
    });
    for (const [work, parts] of given) program.atMost([...sum(parts), ...sum(work, -1)], 0);
  }

  /** Each person alone, or on a large plant all who work in one skill together. */
  private teams(): Team[] {
    const { workers, operations } = this.problem;
    const skills = new Set(this.wholes.map(({ operation }) => operations[operation]!.skill));
    const work = this.columns.work.filter(({ skill }) => skills.has(skill));
    return [
      ...groupBy(work, (share) =>
        work.length <= FEW_PEOPLE ? share.worker : share.skill,
      ).values(),
    ].map((own) => ({
      members: [...new Set(own.map(({ worker }) => workers[worker]!))],
      work: new Map(
        [...groupBy(own, ({ skill }) => skill)].map(([skill, shares]) => [
          skill,
          shares.map(({ column }) => column),
        ]),
      ),
    }));
  }

  private hoursWithin(resources: Resource[], time: Interval): number {
    return sumOf(resources, ({ windows }) => hoursIn(clip(windows[this.period]!, time)));
  }

  private limitMachines(time: Interval, runs: Piece[]): void {
    for (const [index, own] of groupBy(runs, (run) => run.machine)) {
      const machine = this.problem.machines[index ?? -1];
      if (machine && !machine.mayRecover)
        this.program.atMost(
          own.flatMap(({ terms, weight }) => times(terms, weight)),
          this.hoursWithin([machine], time),
        );
    }
  }

  /** `given` collects, for each team's work in a skill, the columns of its parts. */
  private limitPeople(
    time: Interval,
    runs: Piece[],
    teams: Team[],
    given: Map<number[], number[]>,
  ): void {
    const { program, problem } = this;
    const staff = new Map<number, number[]>();
    for (const { members, work } of teams) {
      const hours = this.hoursWithin(members, time);
      const parts = [...(hours > 0 ? work : [])].map(([skill, columns]) => {
        const part = program.column(0, hours);
        ensure(staff, skill, () => []).push(part);
        ensure(given, columns, () => []).push(part);
        return part;
      });
      if (parts.length > 1) program.atMost(sum(parts), hours);
    }
    for (const [skill, own] of groupBy(
      runs,
      ({ operation }) => problem.operations[operation]!.skill,
    ))
      program.atMost(
        [
          ...own.flatMap(({ terms, labour }) => times(terms, labour)),
          ...sum(staff.get(skill) ?? [], -1),
        ],
        0,
      );
    const everybody = [...new Set(teams.flatMap(({ members }) => members))];
    if (everybody.length < sumOf(teams, ({ members }) => members.length))
      program.atMost(sum([...staff.values()].flat()), this.hoursWithin(everybody, time));
  }

  /** What is used by a piece's end has been made by then, or was there at its start. */
  private limitInputs({ from, to }: Interval): void {
    const { program, problem, period } = this;
    for (const material of inputsOf(
      this.wholes.map(({ operation }) => problem.operations[operation]!),
    )) {
      const definition = problem.materials[material]!;
      const before = this.stocks[material]![period - 1];
      program.atLeast(
        [...sum(before?.stock ?? []), ...this.gainBy(material, to).terms],
        -this.gainBy(material, from).given - (before ? 0 : definition.stock),
      );
    }
  }
}

/** All that is made from some materials, at any remove. `operations` come suppliers first. */
function madeFrom(operations: Operation[], materials: number[]): number[] {
  const reached = new Set(materials);
  for (const { inputs, outputs } of materials.length > 0 ? operations : [])
    if (inputs.some(({ material }) => reached.has(material)))
      for (const { material } of outputs) reached.add(material);
  return [...reached];
}

function evenChoice<T>(items: T[], most: number): T[] {
  return items.length <= most
    ? items
    : Array.from({ length: most }, (_, index) => items[Math.floor((index * items.length) / most)]!);
}
