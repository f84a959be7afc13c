import { ensure, hoursIn, hoursToSetUp, sumOf } from '@shiftloop/plant';
import { hoursToMake } from './operations';
import type { Machine, MachineSetUp, Operation, Problem } from './problem';

/** The least that a change to an operation takes on a machine, from any of some set-ups. */
export function leastSetUpHours(
  machine: Machine,
  from: (MachineSetUp | undefined)[],
  operation: Operation,
): number {
  return Math.min(...from.map((setUp) => hoursToSetUp(machine, setUp, operation)));
}

/** The set-ups that can come before an operation on a machine: today's, and the other families that it runs. */
export function setUpsBefore(
  { setUp }: Machine,
  families: Iterable<string>,
  { family }: Operation,
): (MachineSetUp | undefined)[] {
  const others = [...families]
    .filter((one) => one !== family)
    .map((one) => ({ family: one, hoursLeft: 0 }));
  return setUp?.family === family && setUp.hoursLeft === 0 ? others : [setUp, ...others];
}

/** By machine on which a change takes time or money, the operations that it can run. */
export function setUpMachines({
  operations,
  machines,
}: {
  operations: Operation[];
  machines: Pick<Machine, 'changeovers'>[];
}): Map<number, Operation[]> {
  const uses = new Map<number, Operation[]>();
  for (const operation of operations)
    for (const machine of operation.machines) ensure(uses, machine, () => []).push(operation);
  return new Map(
    [...uses].filter(
      ([machine, own]) =>
        machines[machine]!.changeovers?.length ||
        own.some(({ setupHours, setupCost }) => setupHours + setupCost > 0),
    ),
  );
}

/**
 * Spreads a set-up over a period's run, or over all that is needed if that is less. Otherwise a
 * small order would always look cheaper later, and never be made.
 */
export function withOverheads({
  operations,
  machines,
  materials,
  periods,
}: Pick<Problem, 'operations' | 'machines' | 'materials' | 'periods'>): Operation[] {
  const uses = setUpMachines({ operations, machines });
  if (uses.size === 0 && !operations.some(({ minUnits }) => minUnits > 0)) return operations;
  const owed = materials.map(({ claims, demand, backlog }) =>
    claims ? sumOf(claims, ({ quantity }) => quantity) : backlog + sumOf(demand, Number),
  );
  const needs = hoursToMake(
    operations,
    owed,
    materials.map(({ stock }) => stock),
  );
  const length = hoursIn(periods.slice(-1)) || 1;
  return operations.map((operation, index) => {
    const { setupCost, minUnits, rate, costPerHour, outputs } = operation;
    const need = needs[index]! || length;
    const run = Math.max(minUnits / rate, Math.min(need, length));
    const changes = operation.machines.flatMap((machine) => {
      const families = new Set(uses.get(machine)?.map(({ family }) => family));
      const before = setUpsBefore(machines[machine]!, families, operation);
      return families.size > 0 && before.length > 0
        ? leastSetUpHours(machines[machine]!, before, operation)
        : [];
    });
    const holding = sumOf(
      outputs,
      ({ material, perHour }) => perHour * materials[material]!.holdingCost,
    );
    const surplus = Math.max(0, minUnits / rate - need) * (costPerHour + holding * periods.length);
    return {
      ...operation,
      overhead: {
        hours: sumOf(changes, Number) / (operation.machines.length || 1) / run,
        cost: ((changes.length > 0 ? setupCost : 0) + surplus) / Math.min(run, need),
      },
    };
  });
}
