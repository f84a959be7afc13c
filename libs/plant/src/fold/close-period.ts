import { calendarOf } from '../calendar/calendar';
import { catalogueOf } from '../definition/catalogue';
import { openOrders, unshipped } from '../state/demand';
import type { Amendable, PlantState } from '../state/plant-state';
import { levelAfterShift, setLevel } from '../state/qualification';
import { unreportedWork } from '../state/unreported-work';
import { DAY } from '../time/instant';
import { materialOf, qualificationOf, skillOf, workerOf } from './lookups';
import { serveOrders } from './stock-moves';

/** How long a finished order, absence, downtime or delivery can still be amended or cancelled. */
const MEMORY = 90 * DAY;

/** Everything that happens at the end of a period, without an event. */
export function closePeriod(state: PlantState): void {
  const end = state.period.to;
  state.time = end;
  if (state.definition.actuals === 'assumed') countPlanAsDone(state);
  decaySkills(state);
  if (state.definition.shipping === 'automatic') shipDueOrders(state);
  forgetThePast(state);

  state.lastPeriodEnd = end;
  state.period = calendarOf(state.definition).currentOrNext(end);
  state.progress = { elapsed: [], reportedAt: new Map() };
}

function countPlanAsDone(state: PlantState): void {
  const { stockChange, produced, gains } = unreportedWork(state, state.time, 'period');
  for (const [id, quantity] of produced) materialOf(state, id).produced += quantity;
  for (const [id, change] of stockChange) {
    const material = materialOf(state, id);
    material.stock = Math.max(0, material.stock + change);
  }
  for (const { worker, skill, gain } of gains) {
    // A retraction can take away a worker whom an issued plan names.
    if (!state.workers.has(worker)) continue;
    qualificationOf(workerOf(state, worker), skillOf(state, skill)).gained += gain;
  }
}

function decaySkills(state: PlantState): void {
  const { skills } = catalogueOf(state.definition);
  for (const worker of state.workers.values()) {
    for (const [id, qualification] of worker.qualifications) {
      const skill = skills.get(id);
      if (skill) setLevel(qualification, skill, levelAfterShift(qualification, skill), state.time);
    }
  }
}

function shipDueOrders(state: PlantState): void {
  const open = openOrders(state);
  for (const [id, material] of state.materials) {
    if (material.stock === 0) continue;
    const due = (open.get(id) ?? []).filter((order) => order.due <= state.time);
    const served = serveOrders(due, material.stock, material);
    material.stock -= served;
    material.shipped += served;
  }
}

/** Keeps the state's size in step with the plant's, not with the log's. */
function forgetThePast(state: PlantState): void {
  const forget = <T extends Amendable>(facts: Map<string, T>, endOf: (fact: T) => number): void => {
    for (const [id, fact] of facts) {
      const lastOfInterest = Math.max(fact.statedAt, fact.cancelled ? 0 : endOf(fact));
      if (lastOfInterest < state.time - MEMORY) facts.delete(id);
    }
  };
  forget(state.absences, ({ to }) => to);
  forget(state.downtimes, ({ to }) => to);
  forget(state.orders, (order) => (unshipped(order) > 0 ? Infinity : order.due));
  forget(state.deliveries, ({ due }) => due);
  for (const machine of state.machines.values()) machine.recentFailures.length = 0;
  for (const material of state.materials.values()) {
    if (material.forecasts.length === 0) continue;
    material.forecasts = material.forecasts.filter(({ to }) => to > state.time);
  }
}
