import { groupBy, keyOf, sumOf } from '@shiftloop/plant';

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

/** Targets for the stock at the end of stages. Prices are for a period. */
export interface StockHedge {
  material: number;
  /** No order may be late for its sake, whatever the prices. */
  givesWay?: boolean;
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

/** One hedge for each material. A `floor` is a stock that the others count towards, and do not add to. */
export function mergeHedges(
  hedges: StockHedge[],
  floors: StockHedge[],
  added: StockHedge[],
): StockHedge[] {
  const sizes = new Map(
    hedges.flatMap(({ material, targets }) =>
      targets.map((target) => [keyOf(material, target.period), sizeOf(target)]),
    ),
  );
  const rest = floors.map((floor) => ({
    ...floor,
    targets: floor.targets.map(({ period, tranches }) => ({
      period,
      tranches: tranches.map(({ width, price }) => ({
        width: Math.max(0, width - (sizes.get(keyOf(floor.material, period)) ?? 0)),
        price,
      })),
    })),
  }));
  return [...groupBy([...hedges, ...rest, ...added], ({ material }) => material)].map(
    ([material, own]) => ({
      material,
      givesWay: own.some(({ givesWay }) => givesWay),
      against: own.map(({ against }) => against).join(', and '),
      targets: [
        ...groupBy(
          own.flatMap(({ targets }) => targets),
          ({ period }) => period,
        ),
      ]
        .map(([period, same]) => ({
          period,
          tranches: same.flatMap(({ tranches }) => tranches).sort((a, b) => a.price - b.price),
        }))
        .sort((a, b) => a.period - b.period),
    }),
  );
}

/** Each tranche is a column of the program, and these are the ones that make it slow. */
const MOST_TRANCHES = 2500;

/** The same targets at the same mean prices, in few enough tranches. */
export function coarsened(hedges: StockHedge[]): StockHedge[] {
  const targets = hedges.flatMap((hedge) => hedge.targets);
  if (sumOf(targets, ({ tranches }) => tranches.length) <= MOST_TRANCHES) return hedges;
  const most = Math.max(1, Math.floor(MOST_TRANCHES / targets.length));
  return hedges.map((hedge) => ({
    ...hedge,
    targets: hedge.targets.map(({ period, tranches }) => {
      const real = tranches.filter(({ width }) => width > 0);
      const groups = groupBy(real, (one) => Math.floor((real.indexOf(one) * most) / real.length));
      return { period, tranches: [...groups.values()].map(joined) };
    }),
  }));
}

function joined(tranches: Tranche[]): Tranche {
  const width = sumOf(tranches, (one) => one.width);
  return { width, price: sumOf(tranches, (one) => one.width * one.price) / width };
}
