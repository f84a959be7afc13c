import { HOUR, type Interval, parseInstant, sumOf } from '@shiftloop/plant';
import { standardDeviation } from '@shiftloop/simulation';
import { range } from '../engines/numbers';
import { estimateRatio } from '../engines/simulator/estimate';
import { figure } from '../wording';
import { converted, type Measurement, measureRatio, needEnough } from './measurement';
import { hoursWithin, type PlantLog } from './plant-log';

interface Arrival {
  time: number;
  quantity: number;
}

type Flow = Measurement & { meanSize: number };

/** Beyond this mean size, orders no longer look like single units. */
const LARGE_ORDERS = 2;

/** In units for a shift hour. */
export function demandPerHour(log: PlantLog, material?: string): Flow {
  const { orders, window } = ordersOf(log, log.need('material', material));
  return perHour(orders, `orders of ${material}`, log, window);
}

export function returnsPerHour(log: PlantLog, material: string): Flow {
  log.need('material', material);
  const returns = log.events.flatMap(({ type, data, time }) =>
    type === 'return.received' && data.material === material
      ? { time, quantity: data.quantity }
      : [],
  );
  return perHour(returns, `returns of ${material}`, log, log.window);
}

/** For models in which units come one at a time. */
export function oneByOne(measured: Flow): Measurement {
  const { meanSize, basis } = measured;
  if (meanSize < LARGE_ORDERS) return measured;
  const warning = `The ${basis} are for ${figure(meanSize, 3)} units on average, but the model takes units one at a time. It underrates the stock that is needed.`;
  return { ...measured, warnings: [warning] };
}

/** The mean and the standard deviation of what is ordered in a period of clock time. */
export function demandByPeriod(
  log: PlantLog,
  material: string | undefined,
  periodHours: number,
): { mean: Measurement; deviation: Measurement } {
  const { orders, window } = ordersOf(log, log.need('material', material));
  needEnough(orders.length, `orders of ${material}`);
  const periodOf = (time: number): number => Math.floor((time - window.from) / HOUR / periodHours);
  const totals = range(periodOf(window.to)).map(() => 0);
  for (const { time, quantity } of orders)
    if (periodOf(time) < totals.length) totals[periodOf(time)]! += quantity;
  const mean = measureRatio(totals, `whole periods with the orders of ${material}`, Number);
  const deviation = standardDeviation(totals);
  const doubt = estimateRatio(totals, (total) => (total - mean.value) ** 2).halfWidth;
  const variance = deviation ** 2;
  const interval: Measurement['interval'] = [Math.max(0, variance - doubt), variance + doubt];
  return { mean, deviation: converted({ ...mean, value: variance, interval }, Math.sqrt) };
}

/** Each as it last stood. An imported order book has one time for all, so there the due dates count. */
function ordersOf(log: PlantLog, material: string): { orders: Arrival[]; window: Interval } {
  const byId = new Map<string, Arrival & { due: number; material: string }>();
  for (const { type, data, time } of log.events) {
    if (type === 'order.cancelled') byId.delete(data.order);
    if (type === 'order.placed') {
      const placed = byId.get(data.order)?.time ?? time;
      byId.set(data.order, { ...data, time: placed, due: parseInstant(data.due) });
    }
  }
  const placed = [...byId.values()].filter((order) => order.material === material);
  const due = placed.map(({ due, quantity }) => ({ time: due, quantity }));
  for (const list of [placed, due]) list.sort((a, b) => a.time - b.time);
  // Of the middle half, so that one distant date decides nothing.
  const spanOf = (list: Arrival[]): number =>
    (list[(3 * list.length) >> 2]?.time ?? 0) - (list[list.length >> 2]?.time ?? 0);
  if (spanOf(placed) >= spanOf(due) / 10) return { orders: placed, window: log.window };
  return { orders: due, window: { from: due[0]!.time, to: due.at(-1)!.time } };
}

function perHour(arrivals: Arrival[], what: string, log: PlantLog, window: Interval): Flow {
  const shifts = log.shiftsIn(window);
  // Each stands for the time since the one before, and the first also for that after the last.
  const hoursOf = (index: number): number =>
    hoursWithin(shifts, {
      from: arrivals[index - 1]?.time ?? window.from,
      to: arrivals[index]!.time,
    }) + (index === 0 ? hoursWithin(shifts, { from: arrivals.at(-1)!.time, to: window.to }) : 0);
  const samples = arrivals.map(({ quantity }, index) => ({ quantity, hours: hoursOf(index) }));
  return {
    ...measureRatio(
      samples,
      what,
      ({ quantity }) => quantity,
      ({ hours }) => hours,
    ),
    meanSize: sumOf(arrivals, ({ quantity }) => quantity) / arrivals.length,
  };
}
