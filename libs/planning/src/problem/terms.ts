import type { Policy } from '@shiftloop/plant';

/** All that sets one policy apart from another. No later stage asks for a policy's name. */
export interface Terms {
  method: 'optimiser' | 'water-filling';
  /** Who may train: anybody, only to keep a certificate, by a fixed plan, or nobody as levels are taken to hold. */
  training: 'any' | 'upkeep' | 'fixed' | 'none';
  /** Whether certified hours that are missing after the horizon cost `gapPrice`. */
  pricesSkillGaps: boolean;
  /** Whether it learns risks from the log, and hedges against them. */
  hedges: boolean;
  /** Whether it plans the whole order book by the rules of a planner, or only the horizon by cost. */
  orderBook: boolean;
  /** Whether a revision lets issued work go on that it would only put off a little. */
  leavesIssuedWork: boolean;
}

const PUBLISHED: Terms = {
  method: 'optimiser',
  training: 'any',
  pricesSkillGaps: true,
  hedges: false,
  orderBook: false,
  leavesIssuedWork: false,
};

export const TERMS: Record<Policy, Terms> = {
  resilient: {
    ...PUBLISHED,
    pricesSkillGaps: false,
    hedges: true,
    orderBook: true,
    leavesIssuedWork: true,
  },
  'skill-mpc': PUBLISHED,
  'maintenance-mpc': { ...PUBLISHED, training: 'upkeep' },
  'production-mpc': { ...PUBLISHED, training: 'none', pricesSkillGaps: false },
  static: { ...PUBLISHED, training: 'fixed', pricesSkillGaps: false },
  'water-filling': { ...PUBLISHED, method: 'water-filling' },
};
