import { isWork } from '../plan/action';
import type { Plan } from '../plan/plan';
import type { PlantState } from '../state/plant-state';
import { formatInstant, parseInstant } from '../time/instant';
import { parseInterval } from '../time/intervals';

/** A plan replaces the one before it from its own start on. */
export function recordPlan({ progress }: PlantState, plan: Pick<Plan, 'from' | 'actions'>): void {
  const cut = parseInstant(plan.from);
  for (const action of (progress.actions ?? []).filter(isWork)) {
    const { from, to } = parseInterval(action);
    if (from < cut) progress.elapsed.push({ ...action, to: formatInstant(Math.min(to, cut)) });
  }
  progress.actions = plan.actions;
}
