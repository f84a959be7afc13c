import { type Action, hasBegun, type PlantState, unreportedWork } from '@shiftloop/plant';
import { actionFaults } from './action-checks';
import { limitFaults } from './limit-checks';
import { sequenceFaults } from './sequence-checks';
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
  if (faults.length > 0) return faults;
  const past = unreportedWork(state, from, 'past');
  return [
    ...limitFaults(state, coming, from),
    ...sequenceFaults(state, coming, past),
    ...supplyFaults(state, coming, from, past),
  ];
}
