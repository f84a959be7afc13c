import {
  calendarOf,
  DEFAULT_PRIORITY,
  formatInstant,
  HOUR,
  InvalidInput,
  type OrderDelay,
  parseInstant,
  type Plan,
  type PlannedOrder,
  type PlantState,
  type PromiseAnswer,
  type PromiseRequest,
  referenceCheck,
  tidy,
} from '@shiftloop/plant';

/** Each try is a whole plan. */
const MOST_TRIES = 8;
/** No event can bring this id, because ids never contain NUL. */
const ENQUIRY = '\0enquiry';
/** Dates that differ by less than this are the same. */
const SAME_TIME = 1000;

type Planning = (state: PlantState) => Promise<Plan>;

/** When an order could be promised, found by planning the plant with it. Nothing is stored. */
export async function promise(
  state: PlantState,
  request: PromiseRequest,
  plan: Planning,
): Promise<PromiseAnswer> {
  const { material, priority = DEFAULT_PRIORITY } = request;
  const [unknown] = referenceCheck('material', state.definition.materials)('the request', [
    material,
  ]);
  if (unknown) throw new InvalidInput([unknown]);

  const enquiry = new Enquiry(state, request, plan, await plan(state));
  const answer = await enquiry.earliest(priority);
  if (request.due === undefined) return answer;
  const { own, delays } = await enquiry.tryWith(parseInstant(request.due), priority);
  return {
    ...answer,
    expected: own.expected,
    delays: delays.map(({ order, hours }) => ({ order, hours })),
  };
}

interface Trial {
  own: PlannedOrder;
  delays: (OrderDelay & { priority: number })[];
}

class Enquiry {
  /** By order: its due time, or its expected one if that is later. */
  private readonly promised = new Map<string, number>();
  private readonly now: number;

  constructor(
    private readonly state: PlantState,
    private readonly request: PromiseRequest,
    private readonly plan: Planning,
    baseline: Plan,
  ) {
    this.now = parseInstant(baseline.from);
    for (const { id, due, expected } of baseline.orders ?? [])
      if (expected) this.promised.set(id, Math.max(parseInstant(due), parseInstant(expected)));
  }

  /**
   * A first date comes from a plan in which the order is wanted at once, but yields to all of its own
   * priority. It is then tried as the order would really be placed, and put off until nothing suffers.
   */
  async earliest(priority: number): Promise<Pick<PromiseAnswer, 'earliest' | 'because'>> {
    let { own } = await this.tryWith(this.now, priority + 0.5, this.promised);
    let due = this.now;
    for (let tries = 0; own.expected && tries < MOST_TRIES; tries++) {
      due = Math.max(due, parseInstant(own.expected));
      const trial = await this.tryWith(due, priority);
      const suffering = trial.delays.filter((delay) => delay.priority <= priority);
      if (trial.own.lateHours === 0 && suffering.length === 0)
        return { earliest: formatInstant(due) };
      own = trial.own;
      if (suffering.length > 0 || tries > 1)
        due = calendarOf(this.state.definition)
          .take(2 ** tries, due)
          .at(-1)!.to;
    }
    return {
      earliest: null,
      because: own.because ?? 'at every date that was tried it delays another order',
    };
  }

  async tryWith(
    due: number,
    priority: number,
    promises = new Map<string, number>(),
  ): Promise<Trial> {
    const { state, request } = this;
    const { material, quantity } = request;
    const order = {
      material,
      quantity,
      due,
      priority,
      shipped: 0,
      placedAt: state.time,
      statedAt: state.time,
      cancelled: false,
    };
    const { orders = [] } = await this.plan({
      ...state,
      promises,
      orders: new Map([...state.orders, [ENQUIRY, order]]),
    });
    const delays = orders.flatMap(({ id, expected, priority: rank }) => {
      const late =
        (expected ? parseInstant(expected) : Infinity) - (this.promised.get(id) ?? Infinity);
      return late > SAME_TIME
        ? { order: id, hours: expected ? tidy(late / HOUR) : null, priority: rank }
        : [];
    });
    return { own: orders.find(({ id }) => id === ENQUIRY)!, delays };
  }
}
