import { catalogueOf } from './catalogue';
import type { PlantDefinition } from './plant-definition';
import { type OperationDefinition, outputsOf } from './production-definition';

export function isWholeMaterial(plant: PlantDefinition, id: string): boolean {
  return catalogueOf(plant).materials.get(id)?.whole ?? plant.pieces === 'whole';
}

/** Whether each of its units is a piece, which is finished before anything comes of it. */
export function makesPieces(plant: PlantDefinition, operation: OperationDefinition): boolean {
  return outputsOf(operation).some(({ material }) => isWholeMaterial(plant, material));
}
