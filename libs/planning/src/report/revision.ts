import {
  type Action,
  formatInstant,
  keyOf,
  parseInstant,
  type PlanChanges,
} from '@shiftloop/plant';
import type { Draft } from '../problem/problem';

/**
 * Gives drafts their ids. One that is simply the rest of an earlier action keeps that action's id
 * and is no change; earlier actions that are neither over nor continued are withdrawn.
 */
export function revise(
  earlier: Action[],
  drafts: Draft[],
  from: number,
  planId: string,
): { actions: Action[]; changes: PlanChanges } {
  const running = earlier.filter(({ to }) => parseInstant(to) > from);
  const rests = new Map(
    running.map((action) => [
      identity({ ...action, from: formatInstant(Math.max(from, parseInstant(action.from))) }),
      action,
    ]),
  );

  const issued: string[] = [];
  const actions = drafts.map((draft) => {
    const continued = rests.get(identity(draft));
    if (continued && sameRate(continued, draft)) {
      rests.delete(identity(draft));
      return { id: continued.id, ...draft };
    }
    const id = `${planId}-a${issued.length + 1}`;
    issued.push(id);
    return { id, ...draft };
  });
  return { actions, changes: { issued, withdrawn: [...rests.values()] } };
}

function identity(action: Draft): string {
  const task = action.type === 'produce' ? keyOf(action.operation, action.machine) : action.skill;
  return keyOf(action.type, action.worker, task, action.from, action.to);
}

/** A redefinition can change a rate, and with it the quantity that the same hours should give. */
function sameRate(earlier: Action, draft: Draft): boolean {
  if (earlier.type !== 'produce' || draft.type !== 'produce') return true;
  return (
    Math.abs((earlier.quantity / earlier.hours) * draft.hours - draft.quantity) <
    1e-4 * (1 + draft.quantity)
  );
}
