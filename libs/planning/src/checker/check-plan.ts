import { type Action, hasBegun, type PlantState } from '@shiftloop/plant';
import { actionFaults } from './action-checks';
import { limitFaults } from './limit-checks';
import { supplyFaults } from './supply-checks';

/**
 * Every reason why the actions cannot be carried out as written, from `from` on. It reads the
 * state itself and shares no code with the problem or the model, so that it catches their faults.
 */
export function checkPlan(state: PlantState, actions: Action[], from: number): string[] {
  const coming = actions.filter((action) => !hasBegun(state, action));
  const faults = coming.flatMap((action) =>
    [...actionFaults(state, action, actions, from)].map((fault) => `${action.id}: ${fault}`),
  );
  return faults.length > 0
    ? faults
    : [...limitFaults(state, coming, from), ...supplyFaults(state, coming, from)];
}
