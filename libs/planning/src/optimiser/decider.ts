import loadHighs, { type Highs } from 'highs';
import type { Decision } from '../course/decision';
import type { Problem } from '../problem/problem';
import { decidePredictively } from './optimise';

/** Where problems are solved. */
export interface Decider {
  /** Rejects, with a reason that a plan can carry, if there is no solution within the limit. */
  decide(problem: Problem, limitMs: number): Promise<Decision>;
}

/** Solves in the calling thread, where nothing can stop a solver that overruns. */
export class InlineDecider implements Decider {
  constructor(private readonly highs: Highs) {}

  static async load(): Promise<InlineDecider> {
    return new InlineDecider(await loadHighs());
  }

  decide(problem: Problem, limitMs: number): Promise<Decision> {
    return new Promise((resolve, reject) => {
      const decision = decidePredictively(
        { highs: this.highs, deadline: performance.now() + limitMs },
        problem,
      );
      if (decision) resolve(decision);
      else reject(new Error('the solver found no solution within the time limit'));
    });
  }
}
