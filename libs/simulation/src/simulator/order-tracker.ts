import {
  byUrgency,
  catalogueOf,
  ensure,
  forecastYield,
  groupBy,
  hoursIn,
  type Interval,
  outputsOf,
  parseInstant,
  Plan,
  type PlantEvent,
  type PlantState,
  productionKey,
  QUANTITY_TOLERANCE,
  sumOf,
  unshipped,
  workDone,
} from '@shiftloop/plant';

export interface OrderOutcome {
  due: number;
  /** When its last unit was there. */
  ready?: number;
  /** The first date that a plan gave it. */
  expected?: number;
}

interface Output extends Interval {
  quantity: number;
}

/** Follows each order to the moment at which it was really ready, which may lie within a period. */
export class OrderTracker {
  readonly outcomes = new Map<string, OrderOutcome>();
  /** By material, in the running period. */
  private outputs = new Map<string, Output[]>();
  private open = new Map<string, number>();
  private readonly produced = new Map<string, number>();
  private period: Interval;

  constructor(private readonly state: PlantState) {
    this.period = state.period;
    for (const [id, { produced }] of state.materials) this.produced.set(id, produced);
  }

  planned({ orders = [] }: Plan): void {
    for (const { id, due, expected } of orders) {
      const outcome = ensure(this.outcomes, id, (): OrderOutcome => ({ due: parseInstant(due) }));
      if (expected) outcome.expected ??= parseInstant(expected);
    }
  }

  reported(event: PlantEvent): void {
    const { time } = event;
    if (event.type === 'production.reported')
      this.made(event.data.operation, { from: time, to: time, quantity: event.data.quantity });
    if (event.type === 'order.placed') this.open.set(event.data.order, event.data.quantity);
  }

  beforeClose(): void {
    const { state } = this;
    const { definition, period, progress } = state;
    this.period = period;
    for (const [id, order] of state.orders)
      if (unshipped(order) > 0) this.open.set(id, unshipped(order));
    for (const { action, intervals } of definition.actuals === 'assumed'
      ? workDone(state, period.to)
      : []) {
      if (action.type !== 'produce' || progress.reportedAt.has(productionKey(action.operation)))
        continue;
      const perHour =
        (action.quantity / action.hours) * (forecastYield(state, action.operation, period) ?? 1);
      for (const time of intervals)
        this.made(action.operation, { ...time, quantity: perHour * hoursIn([time]) });
    }
  }

  afterClose(): void {
    const { orders, materials } = this.state;
    const open = [...this.open].flatMap(([id, quantity]) => {
      const order = orders.get(id);
      if (order && !order.cancelled)
        return { ...order, id, wanted: quantity, left: unshipped(order) };
      this.outcomes.delete(id);
      return [];
    });
    for (const [material, own] of groupBy(open, (order) => order.material)) {
      const { stock, produced, openingBacklog } = materials.get(material)!;
      const outputs = this.outputs.get(material) ?? [];
      // What no run accounts for came out of batches, at the period's end.
      const inBatches =
        produced - (this.produced.get(material) ?? 0) - sumOf(outputs, ({ quantity }) => quantity);
      if (inBatches > QUANTITY_TOLERANCE * 100)
        outputs.push({ from: this.period.to, to: this.period.to, quantity: inBatches });

      let surplus = stock + sumOf(own, ({ wanted, left }) => wanted - left);
      for (const { id, due, wanted, left } of own.sort(
        (a, b) => Number(a.left > 0) - Number(b.left > 0) || byUrgency(a, b),
      )) {
        surplus -= wanted;
        const outcome = Object.assign(
          ensure(this.outcomes, id, () => ({ due })),
          { due },
        ) as OrderOutcome;
        const isCovered = left === 0 || surplus - openingBacklog > -QUANTITY_TOLERANCE;
        outcome.ready = isCovered
          ? (outcome.ready ?? this.timeBeforeLast(outputs, surplus))
          : undefined;
      }
    }
    for (const [id, { produced }] of materials) this.produced.set(id, produced);
    [this.outputs, this.open] = [new Map<string, Output[]>(), new Map<string, number>()];
  }

  private made(operation: string, time: Output): void {
    const definition = catalogueOf(this.state.definition).operations.get(operation);
    for (const { material, share } of definition ? outputsOf(definition) : [])
      ensure(this.outputs, material, () => []).push({ ...time, quantity: time.quantity * share });
  }

  /** The first time by which all of the period's output but some quantity was there. */
  private timeBeforeLast(outputs: Output[], quantity: number): number {
    const after = (time: number): number =>
      sumOf(outputs, (one) =>
        time >= one.to ? 0 : one.quantity * Math.min(1, (one.to - time) / (one.to - one.from)),
      );
    let [low, high] = [this.period.from - 1, this.period.to];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (after(middle) <= quantity + QUANTITY_TOLERANCE * 10) high = middle;
      else low = middle;
    }
    return high;
  }
}
