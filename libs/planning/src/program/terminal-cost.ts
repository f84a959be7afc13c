import type { MaterialTarget, ReferenceTarget } from '../problem/batch-problem';
import type { Material } from '../problem/problem';

/** The cost `quadratic · z² + linear · z` of ending `z` above the reference. */
export interface ExcessCost {
  quadratic: number;
  linear: number;
}

const FIRST_TANGENT = 0.01;
const TANGENT_RATIO = 1.3;

/** Tangents fall short of the quadratic term by at most this share of it, or this much of `quadratic` near 0. */
export const TANGENT_ERROR = {
  relative: ((TANGENT_RATIO - 1) / (TANGENT_RATIO + 1)) ** 2,
  nearZero: (FIRST_TANGENT / 2) ** 2,
};

/** The excess up to which the linear cost is valid, if storage does not limit it. */
const LINEAR_RANGE = 100;

/**
 * Equation 21 and remark 4 of McAllister, Rawlings and Maravelias, "The inherent robustness of
 * closed-loop scheduling": what it costs to dispose of an excess, or to pay a backlog off from the margin.
 */
export function excessCosts(
  { kind, cyclePeriods }: ReferenceTarget,
  material: Material,
  { margin }: MaterialTarget,
): { stock: ExcessCost; backlog: ExcessCost } {
  const { holdingCost, backlogCost, disposalCost, maxDisposal, maxStock } = material;
  const range = maxStock === Infinity ? LINEAR_RANGE : maxStock;
  const costOf = (stageCost: number, actionCost: number, perStep: number): ExcessCost => {
    // With no means to work an excess off, its true cost has no end. It is priced for one cycle.
    if (perStep === 0) return { quadratic: 0, linear: stageCost * cyclePeriods };
    if (kind === 'reference')
      return { quadratic: stageCost / (2 * perStep), linear: Math.max(0, stageCost + actionCost) };
    return {
      quadratic: 0,
      linear: Math.max(0, Math.max(1, range / perStep) * stageCost + actionCost),
    };
  };
  return {
    stock: costOf(holdingCost, disposalCost, maxDisposal / 2),
    backlog: costOf(backlogCost, -disposalCost, margin),
  };
}

/** Lines whose maximum, with 0, stands in for `quadratic · z²` up to `largest`, because HiGHS has no MIQP. */
export function tangentsOf(
  quadratic: number,
  largest: number,
): { slope: number; intercept: number }[] {
  const tangents = [];
  for (
    let point = FIRST_TANGENT;
    quadratic > 0 && point < Math.max(largest, FIRST_TANGENT) * TANGENT_RATIO;
    point *= TANGENT_RATIO
  ) {
    tangents.push({ slope: 2 * quadratic * point, intercept: -quadratic * point ** 2 });
  }
  return tangents;
}
