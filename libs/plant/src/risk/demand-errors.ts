import { calendarOf } from '../calendar/calendar';
import { addTo, ensure, sumOf } from '../collections';
import { forecastFor } from '../state/demand';
import type { ForecastRecord, PlantState } from '../state/plant-state';

/** The weight that earlier periods keep at each new one. */
const KEPT = 0.99;
/** Before any orders: the standard deviation of a period's error, and how many periods that counts for. */
const PRIOR_SPREAD = 0.1;
const PRIOR_PERIODS = 2;
/** How far the true ratio of orders to forecast is likely to lie from 1. */
const LIKELY_BIAS = 0.15;
/** Beyond a factor of two, an order feed that has stopped is likelier than a bias. */
const LARGEST_BIAS = 2;
const PERIODS_WITHOUT_RETURNS = 5;

/** What past periods say about each material's forecast and returns. */
export class DemandErrors {
  /** A material with little history is taken to be forecast like the others. */
  private readonly commonBias: number;

  constructor(private readonly state: PlantState) {
    const records = [...state.experience.forecasts.values()];
    this.commonBias =
      1 +
      sumOf(records, (record) => credibility(record) * (ratioOf(record) - 1)) /
        (sumOf(records, credibility) + 0.25);
  }

  /** Orders divided by forecast. */
  bias(material: string): number {
    const record = this.state.experience.forecasts.get(material);
    if (!record) return this.commonBias;
    return this.commonBias + credibility(record) * (ratioOf(record) - this.commonBias);
  }

  /** Of the orders that a period's plan did not expect, as a share of the uncorrected forecast. */
  spread(material: string): number {
    const record = this.state.experience.forecasts.get(material);
    // Only errors upwards cause backlog. Doubled, they give the variance of a symmetric error.
    return record ? Math.sqrt(shrunk(record, 2 * record.squaredExcess)) : PRIOR_SPREAD;
  }

  /** In a period. */
  returns(material: string): { mean: number; variance: number } {
    const { returns, periods } = this.state.experience;
    const { total = 0, squares = 0 } = returns.get(material) ?? {};
    const count = periods + PERIODS_WITHOUT_RETURNS;
    return { mean: total / count, variance: Math.max(0, squares / count - (total / count) ** 2) };
  }
}

function ratioOf({ ordered, forecast }: ForecastRecord): number {
  return Math.min(LARGEST_BIAS, Math.max(1 / LARGEST_BIAS, ordered / forecast));
}

function shrunk({ periods, squaredForecast }: ForecastRecord, squares: number): number {
  const observed = (periods * squares) / squaredForecast;
  return (observed + PRIOR_PERIODS * PRIOR_SPREAD ** 2) / (periods + PRIOR_PERIODS);
}

/** The weight of a material's own ratio: the noisier its orders, the more periods it takes. */
function credibility(record: ForecastRecord): number {
  return record.periods / (record.periods + shrunk(record, record.squaredError) / LIKELY_BIAS ** 2);
}

/** Call it at the end of a period. */
export function recordDemand(state: PlantState): void {
  recordForecastErrors(state);
  const { experience } = state;
  experience.periods = experience.periods * KEPT + 1;
  for (const record of experience.returns.values()) {
    record.total = record.total * KEPT + record.running;
    record.squares = record.squares * KEPT + record.running ** 2;
    record.running = 0;
  }
}

export function recordReturn({ experience }: PlantState, material: string, quantity: number): void {
  const record = ensure(experience.returns, material, () => ({ total: 0, squares: 0, running: 0 }));
  record.running += quantity;
}

function recordForecastErrors(state: PlantState): void {
  const { definition, period, experience } = state;
  const forecasts = definition.materials
    .filter(({ id, regularDemand }) => regularDemand ?? state.materials.get(id)!.forecasts.length)
    .map(({ id }) => ({ id, forecast: forecastFor(state, id, [period])[0]! }))
    .filter(({ forecast }) => forecast > 1e-6);
  if (forecasts.length === 0) return;

  const next = calendarOf(definition).currentOrNext(period.to).from;
  const [ordered, known] = [new Map<string, number>(), new Map<string, number>()];
  for (const { material, quantity, due, cancelled, statedAt } of state.orders.values()) {
    if (cancelled || due <= period.from || due > next) continue;
    addTo(ordered, material, quantity);
    if (statedAt <= period.from) addTo(known, material, quantity);
  }
  const errors = new DemandErrors(state);
  for (const { id, forecast } of forecasts) {
    const before = experience.forecasts.get(id);
    const orders = ordered.get(id) ?? 0;
    // Until its first order, nothing says that a material's orders are sent at all.
    if (!before && orders === 0) continue;
    const expected = errors.bias(id) * forecast;
    const record: ForecastRecord = {
      periods: 1,
      forecast,
      ordered: orders,
      squaredForecast: forecast ** 2,
      squaredError: (orders - expected) ** 2,
      squaredExcess: Math.max(0, orders - Math.max(expected, known.get(id) ?? 0)) ** 2,
    };
    for (const key of Object.keys(record) as (keyof ForecastRecord)[])
      record[key] += KEPT * (before?.[key] ?? 0);
    experience.forecasts.set(id, record);
  }
}
