import {
  InvalidInput,
  parsePlant,
  type PlantDefinition,
  referenceCheck,
  show,
} from '@shiftloop/plant';
import type { ScenarioDefinition } from './scenario-definition';

export interface Scenario extends ScenarioDefinition {
  plant: PlantDefinition;
}

/** In a simulation the plan is what happens, and orders ship by themselves. */
export function simulated(
  plant: object & { control?: object },
  control: object = {},
): PlantDefinition {
  return parsePlant({
    ...plant,
    actuals: 'assumed',
    shipping: 'automatic',
    control: { ...plant.control, ...control },
  });
}

export function scenarioOf(plantFile: object, definition: ScenarioDefinition): Scenario {
  const plant = simulated(plantFile, definition.control);
  const { demand, supplies, absences, breakdowns, disturbances, yields, returns } = definition;
  const owner = `scenario ${show(definition.id)}`;
  const problems = [
    ...referenceCheck('material', plant.materials)(
      owner,
      [...demand, ...supplies, ...returns].map(({ material }) => material),
    ),
    ...referenceCheck('operation', plant.operations)(
      owner,
      yields.map(({ operation }) => operation),
    ),
    ...referenceCheck('worker', plant.workers)(
      owner,
      absences.flatMap(({ workers }) => workers),
    ),
    ...referenceCheck('machine', plant.machines)(
      owner,
      [...breakdowns, ...disturbances].map(({ machine }) => machine),
    ),
    ...[...demand, ...absences, ...breakdowns, ...disturbances]
      .filter(({ fromShift, untilShift = Infinity }) => untilShift <= fromShift)
      .map(({ fromShift }) => `${owner}: untilShift must be after fromShift ${fromShift}`),
  ];
  if (problems.length > 0) throw new InvalidInput(problems);
  return { ...definition, plant };
}
