import {
  type Action,
  formatInstant,
  keyOf,
  paceOf,
  parseInstant,
  type PlanChanges,
} from '@shiftloop/plant';
import type { Draft, Problem } from '../problem/problem';

/**
 * Gives drafts their ids. One that is simply the rest of an earlier action keeps that action's id
 * and is no change; earlier actions that are neither over, begun for good nor continued are withdrawn.
 */
export function revise(
  { actions: earlier, begun }: Problem['current'],
  drafts: Draft[],
  from: number,
  planId: string,
): { actions: Action[]; changes: PlanChanges } {
  const running = earlier.filter(({ id, to }) => parseInstant(to) > from && !begun.includes(id));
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
  return {
    actions: [...earlier.filter(({ id }) => begun.includes(id)), ...actions],
    changes: { issued, withdrawn: [...rests.values()] },
  };
}

function identity(action: Draft): string {
  const fields = action as Record<string, string | number | undefined>;
  // The quantity of a run shrinks with its remaining hours.
  const amount = action.type === 'produce' ? undefined : (fields.size ?? fields.quantity);
  return keyOf(
    ...['type', 'worker', 'job', 'operation', 'machine', 'skill', 'material', 'from', 'to'].map(
      (name) => fields[name],
    ),
    amount,
  );
}

/** A redefinition can change a rate, and with it the quantity that the same hours should give. */
function sameRate(earlier: Action, draft: Draft): boolean {
  if (earlier.type !== 'produce' || draft.type !== 'produce') return true;
  // Pieces are counted when they are finished, so the rest of a run can have one more or less than its share.
  const isCounted = Number.isInteger(earlier.quantity) && Number.isInteger(draft.quantity);
  const slack =
    isCounted && draft.hours < earlier.hours && Math.abs(paceOf(earlier) - (draft.pace ?? 1)) < 1e-4
      ? 1
      : 0;
  return (
    Math.abs((earlier.quantity / earlier.hours) * draft.hours - draft.quantity) <
    slack + 1e-4 * (1 + draft.quantity)
  );
}
