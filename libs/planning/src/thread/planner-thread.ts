import type { Plan, PlantState } from '@shiftloop/plant';
import type { PlanRequest } from '../planner';
import { Thread } from './thread';

export interface PlanningRequest {
  state: PlantState;
  request: PlanRequest;
}

/** A plant that needs more than this ends its own thread, and not the process. */
const HEAP_MEGABYTES = 3072;
/** For posing the problem, the fallback and the check, beyond the solver's own limit. */
const SPARE_MS = 120_000;

/**
 * A `Planner` in a thread, with its solver in another. Posing and checking a large problem takes
 * seconds, for which other plants and requests must not wait.
 */
export class PlannerThread extends Thread<PlanningRequest, Plan> {
  constructor() {
    super('the planner', require.resolve('#planner-worker'), {
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
  }

  plan(state: PlantState, request: PlanRequest): Promise<Plan> {
    return this.ask(
      { state, request },
      state.definition.control.timeLimitSeconds * 1000 + SPARE_MS,
    );
  }
}
