import { calendarOf } from '../calendar/calendar';
import { addTo, ensure, sumOf } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { openOrders, unshipped } from '../state/demand';
import type { PlantState } from '../state/plant-state';
import { firstEndingAfter } from '../time/intervals';
import { isForecast, orderFlowOf } from './order-flow';
import { Routes } from './routes';

const MOST_PERIODS = 3000;

/** What orders without a forecast ask of one skill, for as long as training has to pay back. */
export interface BookWork {
  /** By period, the hours that are due by its end: of the open orders, and of those expected to come. */
  due: number[];
  /** Hours in a period that come at such short notice that an absence makes them late. */
  urgent: number;
  /** Of an hour that is a period late. */
  lateCost: number;
}

/** By skill. `absenceMs` is the clock time that an absence lasts. */
export function bookWorkOf(
  state: PlantState,
  routes: Routes,
  periodsPerDay: number,
  absenceMs: number,
): Map<string | undefined, BookWork> {
  const {
    definition,
    period: { from: now },
  } = state;
  const work = new Map<string | undefined, BookWork & { hours: number; rates: number[] }>();
  const open = [...openOrders(state)].filter(
    ([id]) => catalogueOf(definition).materials.has(id) && !isForecast(state, id),
  );
  const backlogs = definition.materials.filter(
    ({ id }) => state.materials.get(id)!.openingBacklog > 0 && !isForecast(state, id),
  );
  const flow = orderFlowOf(state);
  if (open.length + backlogs.length + flow.orders.length === 0) return work;

  const count = Math.min(MOST_PERIODS, Math.ceil(definition.control.paybackDays * periodsPerDay));
  const periods = calendarOf(definition).take(Math.max(count, definition.control.horizon), now);
  const perUnit = new Map<string, Map<string | undefined, number>>();
  const add = (material: string, quantity: number, time: number, kind: 'due' | 'rates'): void => {
    const period = firstEndingAfter(periods, time - 1);
    for (const [skill, hours] of period === periods.length
      ? []
      : ensure(perUnit, material, () => routes.hoursBySkill(material))) {
      const own = ensure(work, skill, () => ({
        due: periods.map(() => 0),
        rates: periods.map(() => 0),
        urgent: 0,
        lateCost: 0,
        hours: 0,
      }));
      own[kind][period]! += hours * quantity;
      own.hours += hours * quantity;
      own.lateCost += catalogueOf(definition).materials.get(material)!.backlogCost * quantity;
      if (kind === 'rates' && time - now < absenceMs) own.urgent += hours * quantity;
    }
  };

  const stocks = new Map([...state.materials].map(([id, { stock }]) => [id, stock]));
  const owe = (material: string, quantity: number, due: number): void => {
    const fromStock = Math.min(quantity, stocks.get(material)!);
    addTo(stocks, material, -fromStock);
    if (quantity > fromStock) add(material, quantity - fromStock, due, 'due');
  };
  for (const { id } of backlogs) owe(id, state.materials.get(id)!.openingBacklog, now);
  for (const [id, orders] of open) for (const order of orders) owe(id, unshipped(order), order.due);
  for (const { material, quantity, notice } of flow.orders)
    add(material, (quantity * flow.perDay) / periodsPerDay, now + notice, 'rates');

  return new Map(
    [...work].map(([skill, { due, rates, urgent, lateCost, hours }]) => {
      let [total, rate] = [0, 0];
      return [
        skill,
        {
          due: due.map((own, period) => (total += own + (rate += rates[period]!))),
          urgent,
          lateCost: lateCost / hours || 0,
        },
      ];
    }),
  );
}

/** A skill's orders as a queue that its holders work off, as far as its machines let them. */
export class BookQueue {
  /** The hours that the holders can give in each period of a month. */
  private readonly staffed: number[];

  /** `others` are the hours in a period that forecast demand takes first. */
  constructor(
    private readonly work: BookWork,
    private readonly machineHours: number[],
    private readonly others: number,
  ) {
    this.staffed = machineHours.map(() => 0);
  }

  add(roster: number[]): void {
    roster.forEach((hours, period) => (this.staffed[period]! += hours));
  }

  /** Hours in the mean period, with somebody more if a roster is given. */
  hoursWith(roster: number[] = []): number {
    const usable = sumOf(this.staffed.entries(), ([period, hours]) =>
      Math.min(hours + (roster[period] ?? 0), this.machineHours[period]!),
    );
    return Math.max(0, usable / this.staffed.length - this.others);
  }

  /** The cost of lateness, if somebody more works from a period on. */
  costFrom(roster: number[]): (period: number) => number {
    const { due, lateCost } = this.work;
    const [before, after] = [this.hoursWith(), this.hoursWith(roster)];
    return (ready) => {
      let late = 0;
      due.forEach(
        (hours, period) =>
          (late += Math.max(
            0,
            hours - before * (period + 1) - (after - before) * Math.max(0, period + 1 - ready),
          )),
      );
      return lateCost * late;
    };
  }
}
