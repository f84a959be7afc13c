import { Random, sumOf } from '@shiftloop/plant';
import { range } from '../../engines/numbers';
import { type Estimate, estimateRatio } from '../../engines/simulator/estimate';

export interface Outcome {
  yield: number;
  probability: number;
}

/** In each period one unit may be tried for, and comes out good with that period's yield. */
export interface YieldModel {
  periods: number;
  stock: number;
  due: number;
  costs: { attempt: number; holding: number; shortage: number; excess: number };
  yields: Outcome[];
}

/** By stock: the cost to come as the planner believes it, or as it really is. */
type Costs = Float64Array;

const MOST_CELLS = 2e7;
const MOST_SAMPLED_CELLS = 1e8;
const SAMPLES = { fewest: 100, most: 4000 };

/** The expected cost when the next `length` yields are known. Undefined if the forecasts are too many. */
export function exactCost(model: YieldModel, length: number): number | undefined {
  const { periods, yields } = model;
  if (yields.length ** (length + 1) * periods * (model.due + 10) * (length + 1) > MOST_CELLS)
    return undefined;
  const blind = blindPlans(model);
  // By the yields that are known, as a number whose lowest digit is this period's.
  let real = [finalCosts(model)];
  for (let period = periods - 1; period >= 0; period--) {
    const known = Math.min(length, periods - period);
    const later = real;
    real = range(yields.length ** known).map((code) => {
      const forecast = digitsOf(code, known, yields).map((outcome) => outcome.yield);
      const rest = Math.floor(code / yields.length);
      const isMoreRevealed = known > 0 && period + known < periods;
      const next = isMoreRevealed
        ? mixed(
            yields.map(({ probability }, digit) => [
              probability,
              later[rest + digit * yields.length ** (known - 1)]!,
            ]),
          )
        : later[rest]!;
      return follow(model, forecast, blind, period, next);
    });
  }
  const chanceOf = (code: number): number =>
    digitsOf(code, Math.min(length, periods), yields).reduce(
      (chance, { probability }) => chance * probability,
      1,
    );
  return mixed(real.map((costs, code) => [chanceOf(code), costs]))[model.stock]!;
}

/** The same from sampled courses of the yields, which are the same for every `length`. */
export function simulatedCost(model: YieldModel, length: number, seed: number): Estimate {
  const { periods, yields } = model;
  const random = new Random(seed, 'yields');
  const blind = blindPlans(model);
  const affordable = Math.floor(MOST_SAMPLED_CELLS / (periods ** 2 * (model.due + 10)));
  const samples = range(Math.max(SAMPLES.fewest, Math.min(SAMPLES.most, affordable))).map(() => {
    const course = range(periods).map(() => {
      let draw = random.between(0, 1);
      return (yields.find(({ probability }) => (draw -= probability) < 0) ?? yields[0]!).yield;
    });
    return course.reduceRight(
      (next, share, period) =>
        follow(model, course.slice(period, period + length), blind, period, next, share),
      finalCosts(model),
    )[model.stock]!;
  });
  return estimateRatio(samples, Number);
}

/** The real costs of a period's decision, which is made by backward induction over the forecast. */
function follow(
  model: YieldModel,
  forecast: number[],
  blind: Costs[],
  period: number,
  realNext: Costs,
  realYield = forecast[0] ?? meanYield(model),
): Costs {
  const believedNext = forecast
    .slice(1)
    .reduceRight(
      (next, share) => stepBack(model, share, next),
      blind[period + Math.max(1, forecast.length)]!,
    );
  return stepBack(model, forecast[0] ?? meanYield(model), believedNext, realYield, realNext);
}

/** From each period on, if every yield is the mean. */
function blindPlans(model: YieldModel): Costs[] {
  const plans = [finalCosts(model)];
  while (plans.length <= model.periods) plans.unshift(stepBack(model, meanYield(model), plans[0]!));
  return plans;
}

/** The costs one period earlier. The decision follows the belief, and is scored by the reality. */
function stepBack(
  { costs }: YieldModel,
  share: number,
  next: Costs,
  realShare = share,
  realNext = next,
): Costs {
  return next.map((waiting, stock) => {
    const tries = costs.attempt + share * ((next[stock + 1] ?? Infinity) - waiting) < -1e-12;
    const change = tries
      ? costs.attempt + realShare * (realNext[stock + 1]! - realNext[stock]!)
      : 0;
    return costs.holding * stock + realNext[stock]! + change;
  });
}

/** No more than is due is ever worth making. */
function finalCosts({ stock, due, costs }: YieldModel): Costs {
  return Float64Array.from(
    range(Math.max(stock, due) + 1),
    (left) =>
      costs.holding * left + Math.max(costs.shortage * (due - left), costs.excess * (left - due)),
  );
}

function meanYield({ yields }: YieldModel): number {
  return sumOf(yields, (outcome) => outcome.probability * outcome.yield);
}

function mixed(parts: [chance: number, costs: Costs][]): Costs {
  return parts[0]![1].map((_, stock) => sumOf(parts, ([chance, costs]) => chance * costs[stock]!));
}

function digitsOf(code: number, count: number, yields: Outcome[]): Outcome[] {
  return range(count).map(
    (place) => yields[Math.floor(code / yields.length ** place) % yields.length]!,
  );
}
