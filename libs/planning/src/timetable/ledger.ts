import { HOUR, PIECE_TOLERANCE, addTo, sumOf } from '@shiftloop/plant';
import type { Allocation } from '../course/allocation';
import { msPerUnit, slownessOn } from '../problem/runs';
import { Allotment } from './allotment';
import { lengthOf } from './shift';
import { type Placement, SHORTEST_MS, type Task, runMs, shareAnything } from './task';
import type { Timeline } from './timeline';
import type { Wants } from './wants';

/** What is left to hand out while a timeline is filled. */
export class Ledger {
  readonly people: Allotment;
  readonly machines: Allotment;
  /** The time that work of later periods has been given. */
  private aheadMs = 0;
  /** Unknown after each change. */
  private lostMs?: number;
  /** By operation, the units of the waiting tasks. */
  private readonly reserved = new Map<number, number>();
  private readonly last = new Map<number, Task>();

  constructor(
    readonly timeline: Timeline,
    readonly wants: Wants,
    { work, runs }: Allocation,
    /** The standing tasks that are not placed yet, the earliest first. */
    public waiting: Task[],
  ) {
    const { people, machines, operations } = timeline.shift;
    this.people = new Allotment(
      people.map(({ limitMs }) => limitMs),
      work.map(({ worker, skill, hours }) => ({ owner: worker, use: skill, ms: hours * HOUR })),
    );
    this.machines = new Allotment(
      machines.map(({ windows }) => sumOf(windows, lengthOf)),
      runs.flatMap(({ operation, machine, hours }) =>
        machine === undefined
          ? []
          : {
              owner: machine,
              use: operation,
              ms: hours * HOUR * slownessOn(operations[operation]!, machine),
            },
      ),
    );
    for (const placement of timeline.placements) this.account(placement);
    for (const task of waiting) {
      addTo(this.reserved, task.operation, task.units);
      this.allot(task, task.until! - task.notBefore!, 0);
    }
  }

  hasWork(): boolean {
    return [...this.wants.of.keys()].some((operation) => this.isWanted(operation, false));
  }

  isWanted(index: number, worksAhead: boolean): boolean {
    const { progress, begun, shift } = this.timeline;
    const hasPiece =
      progress[index]! <
      begun[index]! + this.wants.of.get(index)!.unfinished - PIECE_TOLERANCE * 10;
    return (
      hasPiece ||
      this.unitsLeft(index, worksAhead) * msPerUnit(shift.operations[index]!) >= SHORTEST_MS
    );
  }

  unitsLeft(operation: number, worksAhead: boolean): number {
    const { units, ahead } = this.wants.of.get(operation)!;
    const taken = this.timeline.begun[operation]! + (this.reserved.get(operation) ?? 0);
    return Math.max(0, units + (worksAhead ? ahead : 0) - taken);
  }

  /** How far an operation gets with what is placed and what is waiting. */
  progressOf(operation: number): number {
    return this.timeline.progress[operation]! + (this.reserved.get(operation) ?? 0);
  }

  /** Work of later periods may take as much time as the wanted work that has no place, less what it has had. */
  roomAheadMs(): number {
    this.lostMs ??= sumOf(this.wants.of, ([index, { progress }]) => {
      const operation = this.timeline.shift.operations[index]!;
      const missing = progress - this.timeline.progress[index]!;
      return operation.outside ? 0 : Math.max(0, missing * msPerUnit(operation) - SHORTEST_MS);
    });
    return this.lostMs - this.aheadMs;
  }

  lastOf(worker: number): Task | undefined {
    return this.last.get(worker);
  }

  /** When the next standing task needs any of some people, or a machine. */
  fenceFor(crew: number[], machine?: number): number {
    return (
      this.waiting.find((task) => shareAnything({ machine, crew }, task))?.notBefore ?? Infinity
    );
  }

  place(placement: Placement): void {
    if (this.unitsLeft(placement.task.operation, false) <= 0) this.aheadMs += runMs(placement);
    this.push(placement);
    this.account(placement);
  }

  /** A standing task stops waiting, with a place or without. */
  settle(task: Task, placement?: Placement): void {
    this.waiting = this.waiting.filter((other) => other !== task);
    addTo(this.reserved, task.operation, -task.units);
    if (!placement) return;
    this.push(placement);
    for (const worker of task.crew) this.last.set(worker, task);
  }

  private push(placement: Placement): void {
    this.timeline.push(placement);
    this.lostMs = undefined;
  }

  private account(placement: Placement): void {
    this.allot(placement.task, runMs(placement), sumOf(placement.setUp, lengthOf));
    for (const worker of placement.task.crew) this.last.set(worker, placement.task);
  }

  private allot({ operation, machine, crew }: Task, ms: number, setUpMs: number): void {
    const { skill, hands } = this.timeline.shift.operations[operation]!;
    if (machine !== undefined) this.machines.take(machine, operation, ms);
    for (const worker of crew)
      this.people.take(worker, skill, ms * Math.min(1, hands) + (worker === crew[0] ? setUpMs : 0));
  }
}
