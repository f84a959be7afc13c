import { isWork } from '../plan/action';
import type { Plan } from '../plan/plan';
import { PlannedOrder } from '../plan/planned-order';
import { unshipped } from '../state/demand';
import type { PlantState } from '../state/plant-state';
import { formatInstant, parseInstant } from '../time/instant';
import { parseInterval } from '../time/intervals';

/** A plan replaces the one before it from its own start on. */
export function recordPlan(
  state: PlantState,
  plan: Pick<Plan, 'from' | 'actions' | 'orders'>,
): void {
  const { progress } = state;
  const cut = parseInstant(plan.from);
  for (const action of (progress.actions ?? []).filter(isWork)) {
    const { from, to } = parseInterval(action);
    if (from < cut) progress.elapsed.push({ ...action, to: formatInstant(Math.min(to, cut)) });
  }
  progress.actions = plan.actions;
  recordOrders(state, plan.orders ?? []);
}

function recordOrders(state: PlantState, rows: PlannedOrder[]): void {
  state.progress.deferred = new Map(
    rows.flatMap(({ id, deferred }) => (deferred ? [[id, deferred]] : [])),
  );
  const known = new Set(rows.map(({ id }) => id));
  // An order that was reported late comes before the plan in the fold, and is news to it all the same.
  const missesOne = [...state.orders].some(([id, order]) => unshipped(order) > 0 && !known.has(id));
  const earlier = state.promises;
  state.promises = new Map();
  for (const { id, expected } of missesOne ? [] : rows) {
    if (!expected) continue;
    const time = parseInstant(expected);
    // A date that is still ahead stays the one to keep, even if a later plan is more cautious.
    const standing = earlier.get(id) ?? 0;
    state.promises.set(id, standing > state.time ? Math.min(standing, time) : time);
  }
}
