import {
  addTo,
  afterWait,
  byUrgency,
  catalogueOf,
  ensure,
  groupBy,
  type Interval,
  outputsOf,
  parseInstant,
  Plan,
  type PlantEvent,
  type PlantState,
  type Stretch,
  stretchFrom,
  sumOf,
  unitsOf,
  unreportedWork,
  unshipped,
} from '@shiftloop/plant';

/** Times are whole milliseconds, so quantities this close are the same. */
const SAME_QUANTITY = 1e-4;

export interface OrderOutcome {
  due: number;
  /** When its last unit was there. */
  ready?: number;
  /** The first date that a plan gave it. */
  expected?: number;
}

interface Output {
  to: number;
  /** How much of it comes after a time. */
  after(time: number): number;
}

/** Follows each order to the moment at which it was really ready, which may lie within a period. */
export class OrderTracker {
  readonly outcomes = new Map<string, OrderOutcome>();
  /** By material, all that may still be in stock. */
  private readonly outputs = new Map<string, Output[]>();
  private readonly open = new Map<string, number>();
  /** By material, the output that is accounted for. */
  private readonly produced = new Map<string, number>();
  private readonly start: number;
  private period: Interval;

  constructor(private readonly state: PlantState) {
    this.period = state.period;
    this.start = state.period.from;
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
      this.made({
        operation: event.data.operation,
        from: time,
        to: time,
        units: { from: 0, to: event.data.quantity },
        good: 1,
      });
    if (event.type === 'order.placed') this.open.set(event.data.order, event.data.quantity);
  }

  beforeClose(): void {
    const { state } = this;
    const { period, progress } = state;
    this.period = period;
    for (const [id, order] of state.orders)
      if (unshipped(order) > 0) this.open.set(id, unshipped(order));
    for (const stretch of unreportedWork(state, period.to, 'period').stretches) this.made(stretch);
    for (const action of progress.actions ?? []) {
      if (action.type !== 'send') continue;
      const time = parseInstant(action.arrives);
      this.made({
        operation: action.operation,
        from: time,
        to: time,
        units: { from: 0, to: action.quantity },
        good: 1,
      });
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
    this.noteBatches();
    for (const [material, own] of groupBy(open, (order) => order.material)) {
      const { stock, openingBacklog } = materials.get(material)!;
      const outputs = ensure(this.outputs, material, () => []);
      const goods = stock + sumOf(own, ({ wanted, left }) => wanted - left);
      // Goods go to orders by urgency, or else in the order in which they leave.
      const timesIn = (turns: typeof own): Map<string, number> => {
        let surplus = goods;
        return new Map(
          turns.map(({ id, wanted, left }) => {
            surplus -= wanted;
            const isCovered = surplus - (left > 0 ? openingBacklog : 0) > -SAME_QUANTITY;
            return [id, isCovered ? this.timeBeforeLast(outputs, surplus) : Infinity];
          }),
        );
      };
      const byTurn = timesIn(own.sort(byUrgency));
      const shippedFirst = timesIn(
        own.toSorted((a, b) => Number(a.left > 0) - Number(b.left > 0) || a.due - b.due),
      );
      for (const { id, due } of own) {
        const outcome = ensure(this.outcomes, id, (): OrderOutcome => ({ due }));
        // It was there when it fell due, though the plant was closed and could not ship it.
        if (outcome.ready !== undefined && due <= this.period.from && outcome.due === due) continue;
        const ready = Math.min(byTurn.get(id)!, shippedFirst.get(id)!);
        Object.assign(outcome, {
          due,
          ready: ready < Infinity ? Math.min(outcome.ready ?? Infinity, ready) : undefined,
        });
      }
    }
    for (const [id, own] of this.outputs)
      if (materials.get(id)?.stock === 0)
        this.outputs.set(
          id,
          own.filter(({ to }) => to > this.period.to),
        );
    this.open.clear();
  }

  /** What no run accounts for came out of batches, at the period's end. */
  private noteBatches(): void {
    const { to } = this.period;
    for (const [id, { produced }] of this.state.materials) {
      const quantity = produced - (this.produced.get(id) ?? 0);
      if (quantity > SAME_QUANTITY)
        ensure(this.outputs, id, () => []).push({
          to,
          after: (time) => (time < to ? quantity : 0),
        });
      this.produced.set(id, produced);
    }
  }

  private made(stretch: Stretch): void {
    const { definition } = this.state;
    const operation = catalogueOf(definition).operations.get(stretch.operation);
    const ready = afterWait(definition, stretch);
    for (const { material, share } of operation ? outputsOf(operation) : []) {
      const all = share * stretch.good * unitsOf(definition, ready);
      const after = (time: number): number =>
        time >= ready.to
          ? 0
          : time < ready.from
            ? all
            : share * stretch.good * unitsOf(definition, stretchFrom(ready, time));
      ensure(this.outputs, material, () => []).push({ to: ready.to, after });
      if (!operation!.outside) addTo(this.produced, material, all);
    }
  }

  /** The first time by which all output but some quantity was there. What came first leaves first. */
  private timeBeforeLast(outputs: Output[], quantity: number): number {
    const coming = sumOf(outputs, (one) => one.after(this.period.to));
    const after = (time: number): number => sumOf(outputs, (one) => one.after(time)) - coming;
    let [low, high] = [this.start - 1, this.period.to];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (after(middle) <= quantity + SAME_QUANTITY) high = middle;
      else low = middle;
    }
    return high;
  }
}
