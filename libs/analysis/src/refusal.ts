import { InvalidInput } from '@shiftloop/plant';

/** A well-formed model that has no answer, or none within reach. */
export class Refusal extends InvalidInput {
  constructor(
    readonly verdict: 'unstable' | 'infeasible' | 'oversized',
    readonly reason: string,
  ) {
    super([`the model is ${verdict}: ${reason}`]);
  }
}

/** Undefined if the work turns out too large, so that a cheaper method can take over. */
export function unlessOversized<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal && error.verdict === 'oversized') return undefined;
    throw error;
  }
}
