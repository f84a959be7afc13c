import { ensure, keyOf } from '../collections';
import { type EventType, isProgressReport, type LoggedEvent } from '../events/event-types';
import type { PlantState } from '../state/plant-state';
import { batchRules } from './batch-rules';
import { redefine } from './definition-rule';
import { demandRules } from './demand-rules';
import { jobRules } from './job-rules';
import { MissingFact } from './lookups';
import { machineRules } from './machine-rules';
import { pinRules } from './pin-rules';
import { recordPlan } from './plan-rule';
import type { Rule, Rules } from './rule';
import { receiveMatured } from './stock-moves';
import { stockRules } from './stock-rules';
import { supplierRules } from './supplier-rules';
import { workforceRules } from './workforce-rules';

const RULES: Rules<EventType> = {
  ...workforceRules,
  ...machineRules,
  ...batchRules,
  ...demandRules,
  ...stockRules,
  ...supplierRules,
  ...jobRules,
  ...pinRules,
  'plant.defined': (state, { data }) => redefine(state, data),
  'plan.issued': (state, { data }) => recordPlan(state, data),
  'reference.computed': (state, { data }) => void (state.reference = data),

  // A retraction acts before the fold, by keeping its target out of it.
  'event.retracted': () => undefined,
};

export function inFoldOrder(a: LoggedEvent, b: LoggedEvent): number {
  return a.time - b.time || a.position - b.position;
}

/** Applies an event, and then those that were waiting for what it brings. */
export function applyEvent(
  state: PlantState,
  event: LoggedEvent,
  observer?: { applied(event: LoggedEvent): void },
): void {
  receiveMatured(state, state.time);
  try {
    const reason = (RULES[event.type] as Rule<EventType>)(state, event);
    if (reason) state.contradictions.push({ event, reason });
  } catch (error) {
    if (!(error instanceof MissingFact)) throw error;
    ensure(state.waiting, error.fact, () => []).push({ event, reason: error.message });
    return;
  }

  if (state.promises.size > 0 && isNews(event)) state.promises.clear();
  observer?.applied(event);
  if (state.waiting.size === 0) return;
  const released = factsFrom(state, event).flatMap((fact) => {
    const waiting = state.waiting.get(fact) ?? [];
    state.waiting.delete(fact);
    return waiting.map((anomaly) => anomaly.event);
  });
  for (const waited of released.sort(inFoldOrder)) applyEvent(state, waited, observer);
}

/** Whether it can give a plan a reason to change its dates. */
function isNews(event: LoggedEvent): boolean {
  return event.type !== 'plan.issued' && !isProgressReport(event);
}

function factsFrom(state: PlantState, event: LoggedEvent): string[] {
  switch (event.type) {
    case 'plant.defined':
      return [...state.waiting.keys()];
    case 'worker.joined':
      return [keyOf('worker', event.data.worker)];
    case 'absence.reported':
      return [keyOf('absence', event.data.absence)];
    case 'downtime.planned':
      return [keyOf('downtime', event.data.downtime)];
    case 'order.placed':
      return [keyOf('order', event.data.order)];
    case 'delivery.expected':
      return [keyOf('delivery', event.data.delivery)];
    case 'job.requested':
      return [keyOf('job', event.data.job)];
    case 'pin.placed':
      return [keyOf('pin', event.data.pin)];
    default:
      return [];
  }
}
