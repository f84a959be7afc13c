import { show } from '../schema/wording';
import { catalogueOf } from './catalogue';
import { makesPieces } from './pieces';
import type { PlantDefinition } from './plant-definition';
import { batchOn, type OperationDefinition, outputsOf } from './production-definition';

export function* batchProblems(plant: PlantDefinition): Generator<string> {
  for (const operation of plant.operations) {
    for (const problem of entryProblems(operation, makesPieces(plant, operation)))
      yield `operation ${show(operation.id)} ${problem}`;
  }
  for (const { id, price, maxSale, maxPurchase } of plant.materials) {
    if (price === undefined && (maxSale || maxPurchase))
      yield `material ${show(id)} can be bought or sold, but has no price`;
  }
  const { stepMinutes = Infinity } = plant.calendar;
  const { roundToMinutes, reference } = plant.control;
  if (roundToMinutes > stepMinutes)
    yield `roundToMinutes is ${roundToMinutes}, longer than a step: set it to ${stepMinutes} or less`;
  for (const { machine, operation } of reference?.batches ?? []) {
    const known = catalogueOf(plant).operations.get(operation);
    if (!known || !batchOn(known, machine))
      yield `the reference has a batch of ${show(operation)} on ${show(machine)}, which the plant cannot run`;
  }
}

function* entryProblems(operation: OperationDefinition, isWhole: boolean): Generator<string> {
  const { batches, machines, operators = 0 } = operation;
  const latestOutput = Math.max(0, ...outputsOf(operation).map(({ afterHours = 0 }) => afterHours));
  if (!batches) {
    if (latestOutput > 0) yield 'has afterHours, which needs batches: use waitHours';
    return;
  }
  if (!Number.isInteger(operators))
    yield 'runs in batches, and so needs a whole number of operators';
  if (machines.length > 0)
    yield 'has machines beside batches: name the machine in each entry of batches';
  if (new Set(batches.map(({ machine }) => machine)).size < batches.length)
    yield 'has two entries of batches for one machine';
  for (const { machine, min, max, hours } of batches) {
    if (min <= max && isWhole && Math.ceil(min || 1) > max)
      yield `has no whole size from min to max on ${show(machine)}`;
    if (min > max) yield `has a min above its max on ${show(machine)}`;
    if (latestOutput > hours) yield `has an output after its batch on ${show(machine)} has ended`;
  }
}
