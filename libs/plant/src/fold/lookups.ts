import { ensure, keyOf } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import type { OperationDefinition } from '../definition/production-definition';
import type { SkillDefinition } from '../definition/workforce-definition';
import { show } from '../schema/wording';
import type { MachineState, MaterialState, PlantState, WorkerState } from '../state/plant-state';
import { type Qualification, unqualified } from '../state/qualification';

/** Thrown by a rule before it has changed anything. The event then waits for the fact. */
export class MissingFact extends Error {
  readonly fact: string;

  constructor(noun: string, id: string) {
    super(`unknown ${noun} ${show(id)}`);
    this.fact = keyOf(noun, id);
  }
}

export function need<T>(noun: string, id: string, known: ReadonlyMap<string, T>): T {
  const found = known.get(id);
  if (found === undefined) throw new MissingFact(noun, id);
  return found;
}

export function workerOf(state: PlantState, id: string): WorkerState {
  return need('worker', id, state.workers);
}

export function skillOf(state: PlantState, id: string): SkillDefinition {
  return need('skill', id, catalogueOf(state.definition).skills);
}

export function operationOf(state: PlantState, id: string): OperationDefinition {
  return need('operation', id, catalogueOf(state.definition).operations);
}

export function machineOf(state: PlantState, id: string): MachineState {
  return need('machine', id, state.machines);
}

export function materialOf(state: PlantState, id: string): MaterialState {
  return need('material', id, state.materials);
}

export function qualificationOf(worker: WorkerState, skill: SkillDefinition): Qualification {
  return ensure(worker.qualifications, skill.id, unqualified);
}
