import type { Apprenticeship, Workload } from '@shiftloop/plant';
import { indexById } from '../operations';
import type { Problem } from '../problem';
import { Prospect } from '../prospect';
import { trainingPrice } from '../training-price';
import type { Target, TrainingHedge, Tranche } from './hedge';

/** A certificate that is about to lapse by a hair must not get a price without bound. */
const LEAST_HOURS = 0.05;

/** Spreads what each certificate saves over the hours that it lacks, so that progress has a price. */
export function trainingHedgesOf(
  problem: Problem,
  workload: Workload,
  apprenticeships: Apprenticeship[],
): TrainingHedge[] {
  const [workers, skills] = [indexById(problem.workers), indexById(problem.skills)];
  const horizon = problem.periods.length;
  return apprenticeships.flatMap((apprenticeship) => {
    const { against, insured } = apprenticeship;
    const share = {
      worker: workers.get(apprenticeship.worker)!,
      skill: skills.get(apprenticeship.skill)!,
    };
    const prospect = new Prospect(problem, share);
    const { threshold, gainPerHour } = prospect.skill;
    const targets: Target[] = [];
    for (let period = 1; period <= horizon; period++) {
      const width = (threshold - prospect.givenLevel(period)) / gainPerHour;
      const isLong = period === horizon || !prospect.checkpoints(period);
      if (width < 1e-6 || (isLong && !workload.uses('long-training'))) continue;
      // Within the horizon the model sees known demand for itself, so only risks are priced.
      const tranches =
        period < horizon
          ? [{ width, price: insured[period]! / Math.max(width, LEAST_HOURS) }]
          : afterHorizon(apprenticeship, horizon, width, trainingPrice(prospect.skill, horizon));
      if (tranches.some(({ price }) => price > 0)) targets.push({ period, tranches });
    }
    return targets.length > 0 ? { ...share, against, targets } : [];
  });
}

/**
 * Hours that are left at the horizon's end take one period for each `pace` of them. They are free
 * while the certificate is not needed yet; then they cost their training and what the delay loses.
 */
function afterHorizon(
  { savings, pace }: Apprenticeship,
  horizon: number,
  hours: number,
  hourlyCost: number,
): Tranche[] {
  const tranches: Tranche[] = [];
  const step = Math.max(LEAST_HOURS, Math.min(pace, hours));
  let [left, saving] = [hours, 0];
  for (let period = horizon; left > 0; period++) {
    // Never less than before, or the tranches would not fill in order.
    saving = Math.max(saving, savings[period]!);
    const price = saving > 0 ? hourlyCost + saving / step : 0;
    const width = period === savings.length - 1 ? left : Math.min(left, step);
    left -= width;
    if (tranches.at(-1)?.price === price) tranches.at(-1)!.width += width;
    else tranches.push({ width, price });
  }
  return tranches;
}
