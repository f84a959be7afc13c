import {
  DAY,
  type EventData,
  formatInstant,
  HOUR,
  type InputType,
  isRostered,
  type PlantState,
  QUANTITY_TOLERANCE,
  Random,
} from '@shiftloop/plant';

export type Happening = { [T in InputType]: { type: T; data: EventData[T] } }[InputType];

const ABSENCES_PER_HOUR = 0.08;
const FAILURES_PER_HOUR = 0.06;
const ORDERS_PER_HOUR = 0.3;
const SIGN_OFFS_PER_HOUR = 0.5;
/** An order takes about this many hours of its last operation. */
const ORDER_HOURS = 8;
const LARGE_ORDER_HOURS = 40;
const DELIVERY_TIME = 12 * HOUR;
const FAULTS = ['hydraulic leak', 'tool breakage', 'sensor fault', 'overheating'];

/** The world outside the demo plant. It keeps no memory: all it needs is in the plant's state. */
export class DemoWorld {
  constructor(private readonly random: Random) {}

  /** What happens in the `hours` up to the state's time. */
  happenings(state: PlantState, hours: number): Happening[] {
    const often = (perHour: number): boolean => this.random.chance(perHour * hours);
    return [
      ...(often(ABSENCES_PER_HOUR) ? this.absence(state) : []),
      ...(often(FAILURES_PER_HOUR) ? this.failure(state) : []),
      ...(often(ORDERS_PER_HOUR) ? this.order(state, this.random.between(8, 48)) : []),
      ...(often(SIGN_OFFS_PER_HOUR) ? signOff(state) : []),
      ...repairs(state),
      ...supplies(state),
    ];
  }

  /** A plant that has been running has orders in hand. One is too large for those who are certified, so others train. */
  orderBook(state: PlantState): Happening[] {
    return [
      ...[8, 8, 16, 16, 24, 24, 32, 40].flatMap((leadHours) => this.order(state, leadHours)),
      ...this.order(state, 40, LARGE_ORDER_HOURS),
    ];
  }

  private absence({ workers, definition, period, time }: PlantState): Happening[] {
    const [worker] =
      this.random.pick(
        [...workers].filter(([, { pattern }]) => isRostered(definition, pattern, period)),
      ) ?? [];
    if (worker === undefined) return [];
    const to = formatInstant(time + Math.round(this.random.between(1, 3)) * DAY);
    return [
      {
        type: 'absence.reported',
        data: { absence: this.id('A'), worker, from: formatInstant(time), to },
      },
    ];
  }

  private failure({ machines, time }: PlantState): Happening[] {
    const [machine] = this.random.pick([...machines].filter(([, { failure }]) => !failure)) ?? [];
    if (machine === undefined) return [];
    const expectedBack = formatInstant(time + Math.round(this.random.between(1, 10)) * HOUR);
    return [
      { type: 'machine.failed', data: { machine, expectedBack, reason: this.random.pick(FAULTS) } },
    ];
  }

  private order(
    { definition: { operations }, time }: PlantState,
    leadHours: number,
    hours = ORDER_HOURS * this.random.between(0.5, 1.5),
  ): Happening[] {
    const inputs = new Set(operations.flatMap((operation) => Object.keys(operation.inputs)));
    const products = operations.flatMap(({ outputs, rate = 1 }) =>
      Object.keys(outputs).map((material) => ({ material, rate })),
    );
    const product = this.random.pick(products.filter(({ material }) => !inputs.has(material)));
    if (!product) return [];
    const quantity = Math.ceil(product.rate * hours);
    const due = formatInstant(Math.ceil(time / HOUR + leadHours) * HOUR);
    return [
      {
        type: 'order.placed',
        data: { order: this.id('SO'), material: product.material, quantity, due },
      },
    ];
  }

  private id(prefix: string): string {
    return `${prefix}-${Math.floor(this.random.between(100_000, 1_000_000))}`;
  }
}

function signOff({ progress, workers }: PlantState): Happening[] {
  const asked = (progress.actions ?? []).find((action) => action.type === 'assess');
  if (!asked || !workers.has(asked.worker)) return [];
  return [{ type: 'certification.granted', data: { worker: asked.worker, skill: asked.skill } }];
}

function repairs({ machines, time }: PlantState): Happening[] {
  return [...machines]
    .filter(([, { failure }]) => (failure?.expectedBack ?? Infinity) <= time)
    .map(([machine]) => ({ type: 'machine.repaired', data: { machine } }));
}

/** A bought material is ordered when it is down to half of its opening stock. */
function supplies({ definition, materials, deliveries, time }: PlantState): Happening[] {
  const made = new Set(definition.operations.flatMap(({ outputs }) => Object.keys(outputs)));
  const open = [...deliveries].filter(
    ([, { quantity, received }]) => quantity - received > QUANTITY_TOLERANCE,
  );
  const arrived = open
    .filter(([, { due }]) => due <= time)
    .map(([delivery, { material, quantity }]): Happening => ({
      type: 'delivery.received',
      data: { delivery, material, quantity },
    }));
  const ordered = definition.materials
    .filter(({ id, stock }) => !made.has(id) && materials.get(id)!.stock < stock / 2)
    .filter(({ id }) => !open.some(([, { material }]) => material === id))
    .map(({ id, stock }): Happening => {
      const due = formatInstant(time + DELIVERY_TIME);
      return {
        type: 'delivery.expected',
        data: { delivery: `${id} ${due}`, material: id, quantity: stock, due },
      };
    });
  return [...arrived, ...ordered];
}
