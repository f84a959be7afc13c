import { catalogueOf } from '../definition/catalogue';
import type { PlantDefinition } from '../definition/plant-definition';
import type { WorkPattern } from '../definition/workforce-definition';
import { dayNumber, type Period } from './calendar';

export function isRostered(plant: PlantDefinition, worker: WorkPattern, period: Period): boolean {
  if (worker.crew === undefined) return worker.shifts?.includes(period.shift) ?? true;
  const crew = catalogueOf(plant).crews.get(worker.crew);
  // `at` counts back from the end, so the rotation also repeats before its first day.
  const entry = crew?.rotation.at((period.day - dayNumber(crew.from)) % crew.rotation.length);
  return entry === period.shift;
}
