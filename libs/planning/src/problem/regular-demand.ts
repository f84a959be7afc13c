import {
  calendarOf,
  fingerprintOf,
  forecastFor,
  HOUR,
  type Period,
  type PlantDefinition,
  type PlantState,
  startOf,
  sumOf,
  tidy,
} from '@shiftloop/plant';

/** One cycle of the plant's demand: the one in which the horizon ends. */
export interface RegularCycle {
  origin: number;
  hours: number;
  periods: Period[];
  /** By material and period. */
  demand: number[][];
  plantPrint: string;
  demandPrint: string;
}

export function regularCycleOf(state: PlantState): RegularCycle {
  const plant = state.definition;
  const calendar = calendarOf(plant);
  const hours =
    plant.control.reference?.cycleHours ??
    (plant.calendar.shifts.some(({ days }) => days) ? 168 : 24);
  const first = calendar.currentOrNext(startOf(plant)).from;
  const end = calendar.take(plant.control.horizon, state.period.from).at(-1)!.from;
  const origin = first + Math.floor((end - first) / (hours * HOUR)) * hours * HOUR;
  const periods = calendar.startingIn({ from: origin, to: origin + hours * HOUR });

  const orders = [...state.orders.values()].filter(({ cancelled }) => !cancelled);
  const demand = plant.materials.map(({ id }) => {
    const forecast = forecastFor(state, id, periods);
    if (forecast.some((quantity) => quantity > 0)) return forecast;
    const own = orders.filter(({ material }) => material === id);
    return periods.map(({ from, to }) =>
      sumOf(own, ({ due, quantity }) =>
        due > from && due <= calendar.currentOrNext(to).from ? quantity : 0,
      ),
    );
  });
  const pattern = [
    periods.map(({ to }) => to - origin),
    demand.map((quantities) => quantities.map(tidy)),
  ];
  return {
    origin,
    hours,
    periods,
    demand,
    plantPrint: plantPrintOf(plant),
    demandPrint: fingerprintOf(pattern),
  };
}

/** Opening stocks and settings of the controller have no bearing on a periodic schedule. */
export function plantPrintOf({
  control,
  materials,
  actuals,
  shipping,
  ...rest
}: PlantDefinition): string {
  return fingerprintOf([
    rest,
    materials.map(({ stock, backlog, backlogCostAssumed, ...material }) => material),
    control.reference,
    control.capacityHours,
  ]);
}

export function usesReference({ control }: PlantDefinition): boolean {
  return control.terminal === 'reference' || control.terminal === 'reference-linear';
}

/** Whether the state's reference is missing, or was made for another plant or demand. */
export function isReferenceStale(state: PlantState): boolean {
  const { plantPrint, demandPrint } = regularCycleOf(state);
  return state.reference?.plantPrint !== plantPrint || state.reference.demandPrint !== demandPrint;
}
