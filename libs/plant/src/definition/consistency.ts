import { didYouMean, show } from '../schema/wording';
import { batchProblems } from './batch-consistency';
import { DAY_OFF } from './calendar-definition';
import { operationProblems } from './operation-consistency';
import type { PlantDefinition } from './plant-definition';
import { MaterialDefinition } from './production-definition';
import { isWellStated } from './risk-definition';
import { shiftProblems } from './shift-consistency';

/** Each one is compared with every known id. */
const MOST_SUGGESTIONS = 50;

/** Problems that no single field shows: repeated ids, dangling references, keys that contradict each other. */
export function inconsistencies(plant: PlantDefinition): string[] {
  return [
    ...repeatedIds(plant),
    ...danglingReferences(plant),
    ...operationProblems(plant),
    ...batchProblems(plant),
    ...plant.materials.flatMap(materialProblems),
    ...shiftProblems(plant.calendar.shifts),
  ];
}

function materialProblems(material: MaterialDefinition): string[] {
  const { id, minStock = 0, maxStock = Infinity, purchaseMultiple = 0, maxPurchase } = material;
  return [
    ...(minStock > maxStock
      ? [`a minStock of ${minStock}, above its maxStock of ${maxStock}`]
      : []),
    ...(maxPurchase && purchaseMultiple > maxPurchase
      ? [`a purchaseMultiple of ${purchaseMultiple}, above its maxPurchase of ${maxPurchase}`]
      : []),
  ].map((problem) => `material ${show(id)} has ${problem}`);
}

function* repeatedIds(plant: PlantDefinition): Generator<string> {
  const { crews, skills, workers, machines, suppliers, materials, operations, risks } = plant;
  const lists = { crews, skills, workers, machines, suppliers, materials, operations, risks };
  for (const [name, items] of Object.entries(lists)) {
    for (const id of repeats(items.map((item) => item.id))) {
      yield `${name} has the id ${show(id)} more than once`;
    }
  }
  for (const operation of operations) {
    for (const id of repeats(operation.machines)) {
      yield `operation ${show(operation.id)} lists the machine ${show(id)} more than once`;
    }
  }
}

function repeats(ids: string[]): Set<string> {
  const seen = new Set<string>();
  return new Set(ids.filter((id) => seen.has(id) || !seen.add(id)));
}

function* danglingReferences(plant: PlantDefinition): Generator<string> {
  const shifts = referenceCheck('shift', plant.calendar.shifts);
  const crews = referenceCheck('crew', plant.crews);
  const skills = referenceCheck('skill', plant.skills);
  const machines = referenceCheck('machine', plant.machines);
  const materials = referenceCheck('material', plant.materials);

  for (const crew of plant.crews) {
    yield* shifts(
      `crew ${show(crew.id)}`,
      crew.rotation.filter((entry) => entry !== DAY_OFF),
    );
  }
  for (const worker of plant.workers) {
    const owner = `worker ${show(worker.id)}`;
    if (worker.crew !== undefined && worker.shifts)
      yield `${owner} has both crew and shifts: keep one`;
    yield* crews(owner, [worker.crew]);
    yield* shifts(owner, worker.shifts ?? []);
    yield* skills(owner, Object.keys(worker.skills));
  }
  const trainees = plant.control.crossTraining?.trainees ?? [];
  yield* referenceCheck('worker', plant.workers)(
    'crossTraining',
    trainees.map(({ worker }) => worker),
  );
  yield* skills(
    'crossTraining',
    trainees.map(({ skill }) => skill),
  );
  const suppliers = referenceCheck('supplier', plant.suppliers);
  for (const { id, supplier } of plant.materials)
    yield* suppliers(`material ${show(id)}`, [supplier]);
  // A plant that lists no suppliers may name one all the same, for the sake of its `send` actions.
  for (const { id, outside } of plant.suppliers.length > 0 ? plant.operations : [])
    yield* suppliers(`operation ${show(id)}`, [outside?.supplier]);
  for (const risk of plant.risks) {
    const owner = `risk ${show(risk.id)}`;
    if (!isWellStated(risk))
      yield `${owner} needs either material and quantity, or skill and hours`;
    yield* materials(owner, [risk.material]);
    yield* skills(owner, [risk.skill]);
  }
  for (const operation of plant.operations) {
    const owner = `operation ${show(operation.id)}`;
    if (Object.keys(operation.outputs).length === 0) yield `${owner} has no outputs`;
    yield* skills(owner, [operation.skill]);
    yield* machines(owner, [
      ...operation.machines,
      ...(operation.batches ?? []).map(({ machine }) => machine),
    ]);
    yield* materials(owner, Object.keys({ ...operation.inputs, ...operation.outputs }));
  }
}

type ReferenceCheck = (owner: string, ids: (string | undefined)[]) => string[];

export function referenceCheck(noun: string, defined: { id: string }[]): ReferenceCheck {
  const known = new Set(defined.map(({ id }) => id));
  let suggestions = 0;
  const advice = (id?: string): string =>
    suggestions++ < MOST_SUGGESTIONS ? didYouMean(id, [...known]) : '';
  return (owner, ids) =>
    [...new Set(ids)]
      .filter((id) => id !== undefined && !known.has(id))
      .map((id) => `${owner} names the unknown ${noun} ${show(id)}${advice(id)}`);
}
