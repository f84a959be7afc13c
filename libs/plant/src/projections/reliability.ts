import { tidy } from '../collections';
import { startOf } from '../definition/plant-definition';
import { Field } from '../schema/field';
import { amount, fraction, listOf, nullable, shape } from '../schema/kinds';
import { Availability } from '../state/availability';
import { outageRecordOf } from '../state/outages';
import type { PlantState } from '../state/plant-state';
import { HOUR } from '../time/instant';
import { MachineView } from '../views/state-view';
import { viewMachines } from '../views/view-state';

/** In clock hours since the plant's start. Planned downtime counts as up. */
export class MachineReliability extends MachineView {
  @Field(fraction, 'The share of the time without a breakdown') availability!: number;
  @Field(nullable(amount), 'Hours up for each failure; null without one') mtbfHours!: number | null;
  @Field(nullable(amount), 'Hours down for each repaired failure; null without one') mttrHours!:
    number | null;
}

export class Reliability {
  @Field(listOf(shape(MachineReliability))) machines!: MachineReliability[];
}

export function reliabilityOf(state: PlantState): Reliability {
  const hours = Math.max(0, state.time - startOf(state.definition)) / HOUR;
  const machines = viewMachines(state, new Availability(state)).map((view) => {
    const machine = state.machines.get(view.id)!;
    const { failures, downtimeMs } = machine;
    const { upHours, repairs } = outageRecordOf(machine, state);
    return {
      ...view,
      availability: hours > 0 ? tidy(upHours / hours) : 1,
      mtbfHours: failures > 0 ? tidy(upHours / failures) : null,
      mttrHours: repairs > 0 ? tidy(downtimeMs / HOUR / repairs) : null,
    };
  });
  return { machines };
}
