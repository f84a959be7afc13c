import { byId } from '../collections';
import type { CrewDefinition } from './calendar-definition';
import type { MachineDefinition } from './machine-definition';
import type { PlantDefinition } from './plant-definition';
import type { MaterialDefinition, OperationDefinition } from './production-definition';
import type { FallibleDefinition } from './risk-definition';
import type { SkillDefinition, WorkerDefinition } from './workforce-definition';

/** A definition's parts by id. */
export interface Catalogue {
  crews: ReadonlyMap<string, CrewDefinition>;
  workers: ReadonlyMap<string, WorkerDefinition>;
  skills: ReadonlyMap<string, SkillDefinition>;
  machines: ReadonlyMap<string, MachineDefinition>;
  suppliers: ReadonlyMap<string, FallibleDefinition>;
  materials: ReadonlyMap<string, MaterialDefinition>;
  operations: ReadonlyMap<string, OperationDefinition>;
}

const catalogues = new WeakMap<PlantDefinition, Catalogue>();

export function catalogueOf(plant: PlantDefinition): Catalogue {
  let catalogue = catalogues.get(plant);
  if (!catalogue) {
    catalogue = {
      crews: byId(plant.crews),
      workers: byId(plant.workers),
      skills: byId(plant.skills),
      machines: byId(plant.machines),
      suppliers: byId(plant.suppliers),
      materials: byId(plant.materials),
      operations: byId(plant.operations),
    };
    catalogues.set(plant, catalogue);
  }
  return catalogue;
}
