import { ensure } from '@shiftloop/plant';
import type { Shift } from './shift';
import { NOBODY } from './style';
import type { Placement } from './task';

/** Who can do which of the wanted work, and whom a placement may give something new to do. */
export class Agents {
  /** In the order in which they choose. */
  readonly all: number[];
  private readonly operations = new Map<number, number[]>();
  /** The wanted operations by an input, and by a machine. */
  private readonly users = new Map<number, number[]>();
  private readonly guests = new Map<number, number[]>();

  constructor(
    private readonly shift: Shift,
    wanted: Iterable<number>,
  ) {
    for (const operation of wanted) {
      const { outside, inputs, machines } = shift.operations[operation]!;
      if (outside) continue;
      for (const agent of this.of(operation))
        ensure(this.operations, agent, () => []).push(operation);
      for (const { material } of inputs) ensure(this.users, material, () => []).push(operation);
      for (const machine of machines) ensure(this.guests, machine, () => []).push(operation);
    }
    const rankOf = (agent: number): number => shift.people[agent]?.rank ?? -1;
    this.all = [...this.operations.keys()].sort((a, b) => rankOf(a) - rankOf(b));
  }

  operationsOf(agent: number): number[] {
    return this.operations.get(agent)!;
  }

  of(operation: number): number[] {
    const staff = this.shift.staffOf(operation);
    return this.shift.operations[operation]!.people === 0 ? [...staff, NOBODY] : staff;
  }

  /** The operations that may be able to start sooner after a placement: by its goods, or by the state of its machine. */
  helpedBy({ task, setUp, resumed }: Placement): number[] {
    const helped = [task.operation];
    for (const { material } of this.shift.operations[task.operation]!.outputs)
      helped.push(...(this.users.get(material) ?? []));
    if (setUp.length > 0 || resumed) helped.push(...(this.guests.get(task.machine ?? -1) ?? []));
    return helped;
  }
}
