import {
  addTo,
  formatInstant,
  HOUR,
  isRostered,
  MINUTE,
  Plan,
  type PlantState,
  ProduceAction,
  unshipped,
} from '@shiftloop/plant';

const SLOT = 15 * MINUTE;

/**
 * The baseline: in each quarter of an hour, everybody who is free takes work for the order that is
 * due first among those that they can help. It shares nothing with the planner.
 */
export function dispatchByDueDate(state: PlantState): Promise<Plan> {
  const { definition, period } = state;
  const makers = new Map(
    definition.operations.map((operation) => [Object.keys(operation.outputs)[0]!, operation]),
  );
  const stock = new Map([...state.materials].map(([id, material]) => [id, material.stock]));
  const orders = [...state.orders.values()]
    .filter((order) => unshipped(order) > 0)
    .sort((a, b) => a.due - b.due);
  const crew = definition.workers
    .filter((worker) => isRostered(definition, worker, period))
    .sort((a, b) => Object.keys(a.skills).length - Object.keys(b.skills).length);
  const actions: ProduceAction[] = [];

  for (let from = period.from; from < period.to; from += SLOT) {
    const busy = new Set<string>();
    const [unclaimed, made] = [new Map(stock), new Map<string, number>()];
    const need = (material: string, quantity: number): void => {
      const missing = quantity - Math.max(0, unclaimed.get(material)!);
      addTo(unclaimed, material, -quantity);
      if (missing < 1e-6) return;
      const { id, skill, machines, rate, inputs } = makers.get(material)!;
      const output = (rate! * SLOT) / HOUR;
      const rounded = Math.ceil(missing / output - 1e-9) * output;
      unclaimed.set(material, rounded - missing);
      for (let left = rounded; left > 1e-6; left -= output) {
        const worker = crew.find((one) => !busy.has(one.id) && skill! in one.skills);
        const machine = machines.find((one) => !busy.has(one));
        const hasInputs = Object.entries(inputs).every(
          ([input, share]) => stock.get(input)! >= share * output - 1e-9,
        );
        if (!worker || (machines.length > 0 && !machine) || !hasInputs) break;
        busy.add(worker.id).add(machine ?? '');
        for (const [input, share] of Object.entries(inputs)) addTo(stock, input, -share * output);
        addTo(made, material, output);
        actions.push({
          id: `${from} ${worker.id}`,
          type: 'produce',
          worker: worker.id,
          operation: id,
          machine,
          hours: SLOT / HOUR,
          quantity: output,
          from: formatInstant(from),
          to: formatInstant(from + SLOT),
        });
      }
      for (const [input, share] of Object.entries(inputs)) need(input, share * rounded);
    };
    for (const order of orders) need(order.material, unshipped(order));
    for (const [material, quantity] of made) addTo(stock, material, quantity);
  }
  const plan = {
    id: `${period.from}`,
    from: formatInstant(period.from),
    actions,
    solveMs: 0,
    bound: null,
    costs: { skillGap: 0 },
  };
  return Promise.resolve(plan as Plan);
}
