import type { Interval } from '@shiftloop/plant';
import type { OpenRun, Operation } from '../problem/problem';
import { outputOf } from '../problem/runs';
import { leftOpen, type MachineUse, withPlacement } from './rules/machines';
import { type Duty, withWork } from './rules/people';
import { afterIntake, StockCurve } from './rules/stock';
import type { Shift } from './shift';
import { type Placement, runMs, type Unfinished } from './task';

/** A list of tasks with their times. It grows at its end, and can be taken back to any length. */
export class Timeline {
  readonly placements: Placement[] = [];
  readonly duties: Duty[];
  readonly machines: MachineUse[];
  /** By operation: the open runs that need no machine, and the units so far. */
  readonly benches: Unfinished[][];
  readonly begun: number[];
  readonly progress: number[];
  readonly totals = { capacityMs: 0, setUpCost: 0 };
  private readonly curves: StockCurve[] = [];
  private readonly journal: (() => void)[] = [];
  private readonly marks: number[] = [];

  constructor(readonly shift: Shift) {
    const { from, people, machines, operations, openRuns } = shift;
    const idle: Duty = { from, to: from, tended: [], spentMs: 0 };
    this.duties = people.map(() => idle);
    this.machines = machines.map(({ setUp }) => ({ freeFrom: from, setUp }));
    this.benches = operations.map(() => []);
    this.begun = operations.map(() => 0);
    this.progress = operations.map(() => 0);
    for (const { operation, machine, done } of openRuns) {
      const open = { operation, done, since: from };
      if (machine === undefined) this.benches[operation]!.push(open);
      else this.machines[machine]!.open = open;
    }
  }

  get openRuns(): OpenRun[] {
    const runs: OpenRun[] = [];
    this.machines.forEach(
      ({ open }, machine) =>
        open && runs.push({ operation: open.operation, machine, done: open.done }),
    );
    for (const bench of this.benches)
      for (const { operation, done } of bench) runs.push({ operation, done });
    return runs;
  }

  stockOf(material: number): StockCurve {
    const known = this.curves[material];
    if (known) return known;
    const { stock, coming } = this.shift.stockOf(material);
    return (this.curves[material] = coming.reduce(
      (curve, move) => curve.with([move], 1),
      new StockCurve(stock),
    ));
  }

  inputsOf({ inputs }: Operation): StockCurve[] {
    return inputs.map(({ material }) => this.stockOf(material));
  }

  push(placement: Placement): void {
    const { operation: index } = placement.task;
    this.marks.push(this.journal.length);
    this.placements.push(placement);
    this.set(this.begun, index, this.begun[index]! + placement.begun);
    this.set(this.progress, index, this.progress[index]! + placement.progress);
    this.set(this.totals, 'capacityMs', this.totals.capacityMs + runMs(placement));
    this.takePeople(placement);
    this.takeStation(placement);
    this.moveGoods(placement);
  }

  truncate(length: number): void {
    if (length >= this.placements.length) return;
    while (this.journal.length > this.marks[length]!) this.journal.pop()!();
    this.placements.length = this.marks.length = length;
  }

  private takePeople({ task, setUp, runs }: Placement): void {
    const work = (worker: number, times: Interval[], share: number): void => {
      if (times.length === 0 || share === 0) return;
      const span = { from: times[0]!.from, to: times.at(-1)!.to };
      this.set(
        this.duties,
        worker,
        withWork(this.shift.people[worker]!, this.duties[worker]!, span, share),
      );
    };
    work(task.crew[0]!, setUp, 1);
    for (const worker of task.crew)
      work(worker, runs, this.shift.operations[task.operation]!.people);
  }

  private takeStation(placement: Placement): void {
    const { operation, machine } = placement.task;
    const { family, setupCost, outside } = this.shift.operations[operation]!;
    if (outside) return;
    if (machine === undefined) {
      const bench = this.benches[operation]!;
      // By value, since a placement may be put back on a timeline whose pieces were made anew.
      const taken = bench.findIndex(
        ({ done, since }) => done === placement.resumed?.done && since === placement.resumed.since,
      );
      const others = bench.filter((_, index) => index !== taken);
      return this.set(
        this.benches,
        operation,
        others.concat(leftOpen(this.shift, placement) ?? []),
      );
    }
    const use = this.machines[machine]!;
    if (use.setUp?.family !== family)
      this.set(this.totals, 'setUpCost', this.totals.setUpCost + setupCost);
    this.set(this.machines, machine, withPlacement(this.shift, use, placement));
  }

  private moveGoods({ task, runs }: Placement): void {
    const operation = this.shift.operations[task.operation]!;
    const { inputs, outputs, rate, yields, outside } = operation;
    for (const run of runs) {
      afterIntake(operation, this.inputsOf(operation), run).forEach((curve, index) =>
        this.set(this.curves, inputs[index]!.material, curve),
      );
      const made = outputOf(
        outside
          ? { ...operation, waitMs: this.shift.backAt(operation, run.from) - run.from }
          : operation,
        run,
      );
      for (const { material, perHour } of outputs)
        this.set(
          this.curves,
          material,
          this.stockOf(material).with(made, (perHour * yields[this.shift.period]!) / rate),
        );
    }
  }

  private set<T, K extends keyof T>(owner: T, key: K, value: T[K]): void {
    const before = owner[key];
    this.journal.push(() => (owner[key] = before));
    owner[key] = value;
  }
}
