import type { Decision } from '../course/decision';
import type { Decider } from '../optimiser/decider';
import type { Problem } from '../problem/problem';
import { Thread } from './thread';

export interface SolveRequest {
  problem: Problem;
  limitMs: number;
}

/** The solver aims to finish this share of its limit early, so that it is rarely killed. */
const MARGIN = 0.05;

/** Building a large program makes much short-lived garbage, which the default collects too often. */
const YOUNG_MB = 96;

export class SolverThread extends Thread<SolveRequest, Decision> implements Decider {
  constructor(script: string = require.resolve('#solver-worker')) {
    super('the solver', script, { resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MB } });
  }

  decide(problem: Problem, limitMs: number): Promise<Decision> {
    return this.ask({ problem, limitMs: limitMs * (1 - MARGIN) }, limitMs);
  }
}
