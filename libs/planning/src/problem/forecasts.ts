import {
  calendarOf,
  contains,
  type Forecast,
  forecastFor,
  groupBy,
  isForecast,
  type Order,
  type Period,
  periodsIn,
  type PlantState,
  sumOf,
} from '@shiftloop/plant';
import { stageOf } from './book/book';
import type { Expectations } from './expectations';

/** Forecasts further ahead than this are left out. */
const MOST_PERIODS = 3000;

/** What is forecast beyond the orders that have been placed. */
export class Forecasts {
  private readonly orders: Map<string, Order[]>;

  constructor(
    private readonly state: PlantState,
    private readonly expectations: Expectations,
    /** Whether an order uses up the forecast of its whole interval, or only that of its own period. */
    private readonly byInterval: boolean,
  ) {
    this.orders = groupBy(
      [...state.orders.values()].filter(({ cancelled }) => !cancelled),
      ({ material }) => material,
    );
  }

  /** `periods` are whole, begin with the running one, and are one more than the answer is wanted for. */
  unordered(id: string, periods: Period[]): number[] {
    if (!isForecast(this.state, id)) return Array<number>(periods.length - 1).fill(0);
    const left = this.balances(id, periods).map((balance) => Math.max(0, balance));
    const { forecasts } = this.state.materials.get(id)!;
    if (!this.byInterval || !this.orders.has(id)) return left;

    const ownerOf = ({ from }: Period): Forecast | undefined =>
      forecasts.findLast((one) => contains(one, from));
    for (const [forecast, own] of groupBy(left.keys(), (period) => ownerOf(periods[period]!))) {
      const share = forecast
        ? this.shareLeft(id, forecast, (period) => ownerOf(period) === forecast)
        : 1;
      for (const period of own) left[period]! *= share;
    }
    return left;
  }

  /** Of what its coming periods have left, the share that orders due in its other periods do not use up. */
  private shareLeft(id: string, forecast: Forecast, isOwn: (period: Period) => boolean): number {
    const calendar = calendarOf(this.state.definition);
    if (periodsIn(calendar, forecast) < 2) return 1;
    const periods = calendar.startingIn(forecast);
    periods.push(calendar.currentOrNext(periods.at(-1)!.to));
    const balances = this.balances(id, periods).map((balance, index) =>
      isOwn(periods[index]!) ? balance : 0,
    );
    const coming = sumOf(balances.entries(), ([index, balance]) =>
      periods[index]!.from >= this.state.period.from ? Math.max(0, balance) : 0,
    );
    return coming > 0 ? Math.min(1, Math.max(0, sumOf(balances, Number)) / coming) : 1;
  }

  /** Forecast less orders. An order belongs to the last period that starts before it is due. */
  private balances(id: string, periods: Period[]): number[] {
    const balances = forecastFor(this.state, id, periods.slice(0, -1)).map((quantity) =>
      this.expectations.demand(id, quantity),
    );
    for (const { due, quantity } of this.orders.get(id) ?? [])
      if (due > periods[0]!.from && due <= periods.at(-1)!.from)
        balances[stageOf(periods, due)]! -= quantity;
    return balances;
  }

  /** Summed from the running period up to the first of some times, and from each to the next. */
  unorderedBy(ends: number[]): (id: string) => number[] {
    const calendar = calendarOf(this.state.definition);
    const periods = calendar
      .startingIn({ from: this.state.period.from, to: ends.at(-1)! })
      .slice(0, MOST_PERIODS);
    periods.push(calendar.currentOrNext(periods.at(-1)?.to ?? this.state.period.from));
    const blocks = periods.map(({ from }) => ends.findIndex((end) => end > from));
    return (id) => {
      const sums = ends.map(() => 0);
      if (isForecast(this.state, id))
        this.unordered(id, periods).forEach(
          (quantity, period) => (sums[blocks[period]!]! += quantity),
        );
      return sums;
    };
  }
}
