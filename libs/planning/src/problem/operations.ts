import {
  DAY,
  familyOf,
  groupBy,
  HOUR,
  makesPieces,
  type OperationDefinition,
  operatorsOf,
  outputsOf,
  type PlantDefinition,
} from '@shiftloop/plant';
import type { Flow, Material, Operation, Problem } from './problem';

export function indexById(items: readonly { id?: string }[]): Map<string | undefined, number> {
  return new Map(items.map(({ id }, index) => [id, index]));
}

export function operationsOf(
  plant: PlantDefinition,
  yieldsOf: (operation: OperationDefinition) => number[],
  supplierBack: (supplier?: string) => number = () => 0,
): Operation[] {
  const skills = indexById(plant.skills);
  const machines = indexById(plant.machines);
  const materials = indexById(plant.materials);
  return plant.operations.flatMap((operation) => {
    const { id, skill, unitCost, outside, batches, rate = 1, rates = {} } = operation;
    if (batches) return [];
    const [people, isWhole] = [operatorsOf(operation), makesPieces(plant, operation)];
    const { minQuantity = 0, setupHours = 0, setupCost = 0, waitHours = 0 } = operation;
    return {
      id,

      rate,
      skill: skills.get(skill) ?? plant.skills.length,
      people,
      hands: people > 0 && people < 1 ? 1 / Math.floor(1 / people + 1e-9) : people,
      machines: operation.machines.map((machine) => machines.get(machine)!),
      slowness: new Map(
        Object.entries(rates).map(([machine, own]) => [machines.get(machine)!, rate / own]),
      ),
      costPerHour: unitCost * rate,
      yields: yieldsOf(operation),
      ...flowsOf(operation, materials, rate),
      isWhole,
      lot: operation.transferQuantity ?? Number(isWhole),
      minUnits: isWhole ? Math.ceil(minQuantity) : minQuantity,
      waitMs: Math.round(outside ? outside.days * DAY : waitHours * HOUR),
      family: familyOf(operation),
      setupHours,
      setupCost,
      outside: outside && { ...outside, from: supplierBack(outside.supplier) },
      releases: [],
      overhead: { hours: 0, cost: 0 },
    };
  });
}

/** Whatever turns materials into others. */
export interface Recipe {
  inputs: Flow[];
  outputs: Flow[];
}

export function flowsOf(
  operation: OperationDefinition,
  materials: Map<string | undefined, number>,
  units: number,
): Recipe {
  const flow = (material: string, share: number): Flow => ({
    material: materials.get(material)!,
    perHour: share * units,
  });
  return {
    inputs: Object.entries(operation.inputs).map(([material, share]) => flow(material, share)),
    outputs: outputsOf(operation).map(({ material, share }) => flow(material, share)),
  };
}

export function skillsInUse({ operations, tasks, jobs }: Problem): number[] {
  const uses = [...operations, ...tasks.filter(({ operators }) => operators > 0), ...jobs];
  return [...new Set(uses.map(({ skill }) => skill))];
}

/** Those in use, and those that a hedge trains for. */
export function skillsOfInterest(problem: Problem): number[] {
  return [
    ...new Set([...skillsInUse(problem), ...problem.hedges.training.map(({ skill }) => skill)]),
  ];
}

export function scaled(flows: Flow[], factor: number): Flow[] {
  return flows.map((flow) => ({ ...flow, perHour: flow.perHour * factor }));
}

export function perHour(flows: Flow[], material: number): number {
  return flows.find((flow) => flow.material === material)?.perHour ?? 0;
}

/** For each material, the indices of the operations that make more of it than they use. */
export function makersOf(operations: Recipe[]): Map<number, number[]> {
  const makers = operations.flatMap(({ inputs, outputs }, operation) =>
    outputs
      .filter((output) => output.perHour > perHour(inputs, output.material))
      .map(({ material }) => ({ material, operation })),
  );
  const groups = groupBy(makers, ({ material }) => material);
  return new Map(
    [...groups].map(([material, group]) => [material, group.map(({ operation }) => operation)]),
  );
}

/** The operations that serve the wanted materials, directly or not, suppliers first. */
export function serving<T extends Recipe>(operations: T[], wanted: number[]): T[] {
  const makers = makersOf(operations);
  const seen = new Set<number>();
  const ordered: T[] = [];
  const visit = (material: number): void => {
    for (const index of makers.get(material) ?? []) {
      if (seen.has(index)) continue;
      seen.add(index);
      const operation = operations[index]!;
      for (const input of operation.inputs) visit(input.material);
      ordered.push(operation);
    }
  };
  wanted.forEach(visit);
  return ordered;
}

/**
 * The hours of each operation that it takes to make the given quantities from `stock`, inputs
 * included, using the fastest operation for each material. `operations` come suppliers first.
 */
export function hoursToMake(
  operations: Recipe[],
  quantities: number[],
  stock: number[] = [],
): number[] {
  const missing = quantities.map((quantity, material) => quantity - (stock[material] ?? 0));
  const net = (operation: number, material: number): number =>
    perHour(operations[operation]!.outputs, material) -
    perHour(operations[operation]!.inputs, material);
  const fastest = new Map(
    [...makersOf(operations)].map(([material, makers]) => [
      material,
      makers.reduce((best, maker) => (net(maker, material) > net(best, material) ? maker : best)),
    ]),
  );

  const hours = operations.map(() => 0);
  for (let index = operations.length - 1; index >= 0; index--) {
    const { inputs, outputs } = operations[index]!;
    const own = outputs.filter(({ material }) => fastest.get(material) === index);
    const needed = Math.max(
      0,
      ...own.map(({ material }) => missing[material]! / net(index, material)),
    );
    for (const output of outputs) missing[output.material]! -= output.perHour * needed;
    for (const input of inputs) missing[input.material]! += input.perHour * needed;
    hours[index] = needed;
  }
  return hours;
}

/** Whether it earns something, demand outruns stock within the horizon, or there is demand beyond it. */
export function isWanted(
  { stock, backlog, demand, maxSale, endValue }: Material,
  horizon: number,
): boolean {
  if (maxSale > 0 || endValue > 0) return true;
  const within = demand.slice(0, horizon).reduce((total, quantity) => total + quantity, backlog);
  return within > stock + 1e-9 || demand.slice(horizon).some((quantity) => quantity > 0);
}

export function inputsOf(users: { inputs: { material: number }[] }[]): Set<number> {
  return new Set(users.flatMap(({ inputs }) => inputs.map(({ material }) => material)));
}
