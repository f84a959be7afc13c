import { type Action, isWork, parseInterval, type PlantState } from '@shiftloop/plant';
import { actionFaults } from './action-checks';
import { limitFaults } from './limit-checks';
import { supplyFaults } from './supply-checks';

/**
 * Every reason why the actions cannot be carried out as written, from `from` on. It reads the
 * state itself and shares no code with the problem or the model, so that it catches their faults.
 */
export function checkPlan(state: PlantState, actions: Action[], from: number): string[] {
  const faults = actions.flatMap((action) =>
    actionFaults(state, action, from).map((fault) => `${action.id}: ${fault}`),
  );
  if (faults.length > 0) return faults;
  const work = actions.filter(isWork).map((action) => ({ action, ...parseInterval(action) }));
  return [...limitFaults(state, work, from), ...supplyFaults(state, work, from)];
}
