import { sumOf } from '@shiftloop/plant';

/** Part of a target, with the expected cost of each unit of it that is missing. */
export interface Tranche {
  width: number;
  price: number;
}

/** A target for one period. The tranches come cheapest first, which is the order in which they go missing. */
export interface Target {
  period: number;
  tranches: Tranche[];
}

/** Targets for the stock at the end of periods. */
export interface StockHedge {
  material: number;
  against: string;
  targets: Target[];
}

/** Targets for hours of learning by the start of periods, the one after the horizon included. */
export interface TrainingHedge {
  worker: number;
  skill: number;
  against: string;
  targets: Target[];
}

export interface Hedges {
  stock: StockHedge[];
  training: TrainingHedge[];
}

export function sizeOf({ tranches }: Target): number {
  return sumOf(tranches, ({ width }) => width);
}

export function costOfMissing({ tranches }: Target, missing: number): number {
  let left = Math.max(0, missing);
  return sumOf(tranches, ({ width, price }) => {
    const own = Math.min(width, left);
    left -= own;
    return own * price;
  });
}
