import { groupBy, keyOf } from '../collections';
import { didYouMean, show } from '../schema/wording';
import type { MachineDefinition } from './machine-definition';
import { makesPieces } from './pieces';
import type { PlantDefinition } from './plant-definition';
import { familyOf, type OperationDefinition } from './production-definition';

const KINDS = ['rate', 'batches', 'outside'] as const;

/** The keys that only some kinds of operation have. */
const KEYS_OF: Record<(typeof KINDS)[number], (keyof OperationDefinition)[]> = {
  rate: [
    'skill',
    'operators',
    'rates',
    'family',
    'setupHours',
    'setupCost',
    'minQuantity',
    'transferQuantity',
    'waitHours',
  ],
  batches: ['skill', 'operators', 'holdable', 'unattended'],
  outside: ['minQuantity'],
};

export function* operationProblems(plant: PlantDefinition): Generator<string> {
  for (const operation of plant.operations)
    for (const problem of [...kindProblems(operation), ...runProblems(plant, operation)])
      yield `operation ${show(operation.id)} ${problem}`;

  const uses = groupBy(
    plant.operations.flatMap((operation) =>
      operation.machines.map((machine) => ({ machine, operation })),
    ),
    ({ machine }) => machine,
  );
  for (const machine of plant.machines) {
    const own = (uses.get(machine.id) ?? []).map(({ operation }) => operation);
    for (const problem of setUpProblems(machine, own, plant.operations))
      yield `machine ${show(machine.id)} ${problem}`;
  }
}

function* kindProblems(operation: OperationDefinition): Generator<string> {
  const [kind, ...others] = KINDS.filter((key) => operation[key] !== undefined);
  if (!kind || others.length > 0) {
    yield 'needs exactly one of rate, batches and outside';
    return;
  }
  for (const key of new Set(Object.values(KEYS_OF).flat()))
    if (operation[key] && !KEYS_OF[kind].includes(key))
      yield `has ${key}, which needs ${KINDS.filter((one) => KEYS_OF[one].includes(key)).join(' or ')}`;
  if (kind === 'outside' && operation.machines.length > 0)
    yield 'is done outside, and so has no machines';
}

function* runProblems(plant: PlantDefinition, operation: OperationDefinition): Generator<string> {
  const { rate, rates = {}, machines, operators = 1, setupHours, setupCost } = operation;
  if (rate === undefined) return;
  for (const machine of Object.keys(rates))
    if (!machines.includes(machine))
      yield `has a rate for ${show(machine)}, which is not one of its machines${didYouMean(machine, machines)}`;
  if (operators > 1 && !Number.isInteger(operators))
    yield `has ${operators} operators: a team is a whole number of people`;
  if (machines.length === 0 && operators < 1)
    yield `has ${operators} operators, and so needs machines to run on`;
  if (machines.length === 0 && (setupHours || setupCost))
    yield 'has a set-up, but no machines to set up';
  if (makesPieces(plant, operation) && !Number.isInteger(operation.transferQuantity ?? 0))
    yield 'makes whole pieces, and so needs a whole transferQuantity';
}

function* setUpProblems(
  { setUpFor, changeovers = [] }: MachineDefinition,
  own: OperationDefinition[],
  all: OperationDefinition[],
): Generator<string> {
  const named = changeovers.flatMap(({ from, to }) => [from, to]);
  if (setUpFor !== undefined && !own.some(({ id }) => id === setUpFor)) named.push(setUpFor);
  const families =
    named.length > 0 ? all.filter(({ machines }) => machines.length > 0).map(familyOf) : [];
  for (const family of new Set(named))
    if (!families.includes(family))
      yield `names the unknown family ${show(family)}${didYouMean(family, families)}`;
  for (const [same, ...more] of groupBy(changeovers, ({ from, to }) => keyOf(from, to)).values()) {
    const name = `changeover from ${show(same!.from)} to ${show(same!.to)}`;
    if (more.length > 0) yield `has the ${name} more than once`;
    if (same!.from === same!.to) yield `has a ${name}, but one family needs none`;
  }
}
