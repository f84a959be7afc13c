import { hoursAtHorizon } from '../course/costs';
import type { Problem } from '../problem/problem';
import type { Prospect } from '../problem/prospect';
import { trainingPrice } from '../problem/training-price';
import { permittedHours } from '../problem/workers';
import type { HorizonModel } from './horizon-model';

/** With more prospects than this, those that clearly do not pay get only a rough value. */
const FEW = 2000;

export interface Priced {
  prospect: Prospect;
  /** Training it changes the optimum of the relaxation by at least this. Negative: it may pay. */
  value: number;
}

/**
 * Values prospects that are not in the model at the relaxation's dual prices, the best first. This
 * is a Lagrangian argument, so the relaxation plus all negative values bounds the whole problem.
 */
export function priceProspects(
  problem: Problem,
  model: HorizonModel,
  duals: Float64Array,
  prospects: Prospect[],
): Priced[] {
  const dual = (row: number | undefined): number => (row === undefined ? 0 : duals[row]!);
  const horizon = problem.periods.length;

  const timePricesOf = problem.workers.map((_, worker) =>
    model.rows.map((rows) => -dual(rows.workers.get(worker))),
  );
  const workPricesOf = problem.skills.map((_, skill) =>
    model.rows.map((rows) => dual(rows.staffing.get(skill))),
  );
  const seatPricesOf = problem.skills.map((skill, index) =>
    model.rows.map((rows, period) => trainingPrice(skill, period) - dual(rows.seats.get(index))),
  );

  return prospects
    .map((prospect) => {
      const { worker, skill } = prospect.share;
      const timePrices = timePricesOf[worker]!;
      const trainingPrices = seatPricesOf[skill]!.map(
        (price, period) => price + timePrices[period]!,
      );
      const profitIn = (period: number): number =>
        period === horizon
          ? hoursAtHorizon(problem, prospect.person, skill) * dual(model.gapRows.get(skill))
          : permittedHours(prospect.person, skill, period) *
            Math.max(0, workPricesOf[skill]![period]! - timePrices[period]!);

      const rough = prospects.length > FEW ? roughValue(prospect, trainingPrices, profitIn) : 0;
      if (rough > 0) return { prospect, value: rough };

      const chances: { cost: number; profit: number }[] = [];
      for (let period = 1; period <= horizon; period++) {
        const checkpoints = prospect.checkpoints(period) ?? [];
        if (checkpoints.length === 0) continue;
        const cost = Math.max(...checkpoints.map((at) => leastCost(prospect, at, trainingPrices)));
        chances.push({ cost, profit: profitIn(period) });
      }
      // Certificates for several periods cost at least what the dearest of them costs alone.
      let profit = 0;
      const values = chances
        .sort((a, b) => a.cost - b.cost)
        .map((chance) => chance.cost - (profit += chance.profit));
      return { prospect, value: Math.min(...values) };
    })
    .filter(({ value }) => value < Infinity)
    .sort((a, b) => a.value - b.value);
}

/** Never above the true value: the missing level at the lowest price, against the profit of every period. */
function roughValue(
  prospect: Prospect,
  trainingPrices: number[],
  profitIn: (period: number) => number,
): number {
  const { threshold, gainPerHour } = prospect.skill;
  const { level, nextStepLevel, nextLevel } = prospect.ability;
  let [short, profit] = [threshold - Math.max(level, nextStepLevel, nextLevel), 0];
  for (let period = 1; period <= trainingPrices.length; period++) {
    short -= prospect.mostPractice(period - 1);
    profit += profitIn(period);
  }
  return short > 0 ? (short / gainPerHour) * Math.min(...trainingPrices) - profit : 0;
}

/** What it costs at the least to have the threshold at the start of a period. */
function leastCost(prospect: Prospect, period: number, trainingPrices: number[]): number {
  const { threshold, gainPerHour } = prospect.skill;
  let short = threshold - prospect.givenLevel(period);
  const offers: { gain: number; price: number }[] = [];
  for (let earlier = 0; earlier < period; earlier++) {
    const left = prospect.left(earlier, period);
    short -= prospect.mostPractice(earlier) * left;
    const gain = gainPerHour * left * prospect.trainableHours(earlier);
    if (gain > 0) offers.push({ gain, price: trainingPrices[earlier]! / (gainPerHour * left) });
  }

  let cost = 0;
  for (const { gain, price } of offers.sort((a, b) => a.price - b.price)) {
    if (short <= 0) break;
    cost += price * Math.min(gain, short);
    short -= gain;
  }
  return cost;
}
