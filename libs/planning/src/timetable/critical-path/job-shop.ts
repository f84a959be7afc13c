import { ensure, HOUR, type Interval, PIECE_TOLERANCE } from '@shiftloop/plant';
import { movedBy, msPerUnit, restOfPiece } from '../../problem/runs';
import { setUpMachines } from '../../problem/set-ups';
import { readyAt } from '../loss';
import { setUpHours } from '../rules/machines';
import type { Search } from '../search';
import { lengthOf, type Shift, stepsUp } from '../shift';
import { freed, runMs, type Task } from '../task';
import { lotAt } from '../wants';
import { Graph, type Lanes, type Node } from './graph';
import { leastLateness } from './least-lateness';

/** The part of a material's flow that one task makes, counted from the period's start. */
interface Source extends Interval {
  node: number;
}

/** The best timetable so far, and the work that it leaves out, as a graph. Times count from the period's start. */
export class JobShop {
  readonly graph: Graph;
  readonly bound: number;
  private readonly shift: Shift;
  private readonly tasks: Task[];
  private readonly nodes: Node[];
  private readonly sources = new Map<number, Source[]>();
  /** The nodes that end the most urgent of the late orders. */
  private readonly targets: number[] = [];

  constructor(private readonly search: Search) {
    const shift = (this.shift = search.shift);
    const tasks = (this.tasks = this.allTasks());
    this.nodes = tasks.map((task) => ({
      choices: this.choicesOf(task),

      due: lengthOf(shift),
      before: [],
      after: [],
    }));
    this.linkSupplies();
    const lanes: Lanes = Array.from(
      { length: shift.machines.length + shift.people.length },
      () => [],
    );
    tasks.forEach(({ machine, crew }, node) =>
      lanes[machine ?? shift.machines.length + crew[0]!]!.push(node),
    );
    const hasSetUps = setUpMachines(shift).size > 0;
    const setUpMs = (lane: number, last: number, node: number): number => {
      if (lane >= shift.machines.length) return 0;
      const setUp =
        last < 0
          ? shift.machines[lane]!.setUp
          : { family: shift.operations[tasks[last]!.operation]!.family, hoursLeft: 0 };
      return stepsUp(shift, setUpHours(shift, lane, setUp, tasks[node]!.operation) * HOUR);
    };
    this.bound = this.setDueTimes();
    this.graph = new Graph(this.nodes, lanes, hasSetUps ? setUpMs : (): number => 0);
  }

  /** The most operations with pieces or lots that lead to one late order. */
  depth(): number {
    const upstream = (target: number): number => {
      const seen = new Set([target]);
      for (const node of seen) for (const link of this.nodes[node]!.before) seen.add(link.node);
      const operations = [...seen].map((node) => this.tasks[node]!.operation);
      return new Set(operations.filter((operation) => this.shift.operations[operation]!.lot > 0))
        .size;
    };
    return Math.max(0, ...this.targets.map(upstream));
  }

  tasksInOrder(): Task[] {
    const { order, head, laneOf } = this.graph;
    const machines = this.shift.machines.length;
    return [...order]
      .sort((a, b) => head[a]! - head[b]!)
      .map((node) => {
        const [task, lane] = [this.tasks[node]!, laneOf[node]!];
        return lane < machines
          ? { ...task, machine: lane }
          : { ...task, crew: task.crew.with(0, lane - machines) };
      });
  }

  /** Set-ups follow from the order, and sends are made up for afterwards. */
  private allTasks(): Task[] {
    const { shift, best, wants, timeline } = this.search;
    const runs = best.tasks.filter((_, index) => runMs(best.placements[index]!) > 0);
    const unplaced = [...wants.of].flatMap(([operation, want]): Task[] => {
      const { machines, outside, people } = shift.operations[operation]!;
      const units = want.units - timeline.begun[operation]!;
      const crew = shift.staffOf(operation).slice(0, Math.ceil(people));
      const isDue = lotAt(want, timeline.progress[operation]!).need?.completes;
      const machine = machines.find((one) => shift.machines[one]!.windows.length > 0);
      const canRun =
        !outside && crew.length >= people && (machine !== undefined || machines.length === 0);
      return units > 1e-6 && isDue && canRun ? [{ operation, machine, crew, units }] : [];
    });
    return [...runs.map(freed), ...unplaced];
  }

  private choicesOf({ operation: index, machine, crew, units }: Task): Node['choices'] {
    const { shift } = this;
    const operation = shift.operations[index]!;
    const open = shift.openRuns.find((run) => run.operation === index && run.machine === machine);
    const work = units + (open ? restOfPiece(operation, open.done) : 0);
    const msOn = (one?: number): number =>
      Math.max(
        shift.stepMs,
        stepsUp(shift, (work - PIECE_TOLERANCE / 4) * msPerUnit(operation, one)),
      );
    if (machine === undefined)
      return (crew.length > 1 ? crew.slice(0, 1) : shift.staffOf(index)).map((worker) => ({
        lane: shift.machines.length + worker,
        ms: msOn(),
      }));
    return operation.machines
      .filter((one) => one === machine || (!open && shift.machines[one]!.windows.length > 0))
      .map((one) => ({ lane: one, ms: msOn(one) }));
  }

  /** Goods are taken in the order in which the list makes them. */
  private linkSupplies(): void {
    const { shift, sources, nodes } = this;
    const taken = new Map<number, number>();
    this.tasks.forEach((task, node) => {
      const { inputs, outputs, rate, yields } = shift.operations[task.operation]!;
      for (const { material, perHour } of inputs) {
        const from = taken.get(material) ?? 0;
        const use = { from, to: from + (task.units * perHour) / rate };
        taken.set(material, use.to);
        for (const source of sources.get(material) ?? []) {
          if (Math.min(source.to, use.to) - Math.max(source.from, use.from) < 1e-6) continue;
          const lag = this.lagOf(source, { ...use, node });
          nodes[node]!.before.push({ node: source.node, lag });
          nodes[source.node]!.after.push({ node, lag });
        }
      }
      for (const { material, perHour } of outputs) {
        const own = ensure(sources, material, () => []);
        const from = own.at(-1)?.to ?? this.given(material);
        own.push({
          node,
          from,
          to: from + (Math.max(task.units, 1e-3) * perHour * yields[shift.period]!) / rate,
        });
      }
    });
  }

  private given(material: number): number {
    const { stock, coming } = this.shift.stockOf(material);
    return stock + movedBy(coming, this.shift.to);
  }

  /** The user's start less the supplier's end, by the first and by the last unit that passes between them. */
  private lagOf(source: Source, use: Source): number {
    const sideOf = (
      one: Source,
    ): { ms: number; lot: number; piece: number; share: (at: number) => number } => {
      const { operation, units, machine } = this.tasks[one.node]!;
      const definition = this.shift.operations[operation]!;
      const part = (some: number): number => Math.min(1, some / Math.max(units, 1e-9));
      return {
        ms: units * msPerUnit(definition, machine),
        lot: part(definition.lot),
        piece: part(Number(definition.isWhole)),
        share: (at) => (at - one.from) / lengthOf(one),
      };
    };
    const [supplier, user] = [sideOf(source), sideOf(use)];
    const [first, last] = [Math.max(source.from, use.from), Math.min(source.to, use.to)];
    const lagAt = (made: number, needed: number): number =>
      (Math.min(1, made) - 1) * supplier.ms - Math.max(0, needed) * user.ms;
    const { waitMs } = this.shift.operations[this.tasks[source.node]!.operation]!;
    return (
      waitMs +
      Math.round(
        Math.max(
          lagAt(supplier.share(first) + supplier.lot, user.share(first)),
          lagAt(supplier.share(last), user.share(last) - user.piece),
        ),
      )
    );
  }

  /**
   * The late orders of the first priority are due when they are. All other work is given a due time
   * that it misses by no more than they must, if it ends as it does now. Returns that least lateness.
   */
  private setDueTimes(): number {
    const { shift, nodes, search } = this;
    const goals = search.wants.goals.flatMap((goal) => {
      const ends = (this.sources.get(goal.material) ?? [])
        .filter(({ from }) => from < goal.total - 1e-6)
        .map(({ node }) => node);
      const due = Math.max(0, Math.min(goal.due, goal.promised ?? Infinity) - shift.from);
      return ends.length > 0
        ? { ends, due, ready: readyAt(search.timeline, goal) - shift.from, priority: goal.priority }
        : [];
    });
    const late = goals.filter(({ ready, due }) => ready > due + 1000);
    const first = Math.min(...late.map(({ priority }) => priority));
    const pressing = late.filter(({ priority }) => priority === first);
    const dues = new Map<number, number>();
    for (const { ends, due } of pressing)
      for (const node of ends) dues.set(node, Math.min(due, dues.get(node) ?? Infinity));
    const bound = leastLateness(nodes, dues);
    for (const node of nodes) node.due -= bound;
    for (const goal of goals)
      for (const node of goal.ends)
        nodes[node]!.due = Math.min(
          nodes[node]!.due,
          pressing.includes(goal) ? goal.due : Math.max(goal.due, goal.ready) - bound,
        );
    this.targets.push(...dues.keys());
    return bound;
  }
}
