import { addTo, keyOf } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { outputsOf } from '../definition/production-definition';
import { isWork, paceOf, type WorkAction } from '../plan/action';
import { clip, hoursIn, type Interval, parseInterval, subtract } from '../time/intervals';
import { Availability } from './availability';
import { presumedOpenings } from './batches';
import { outstanding, presumedArrivals } from './deliveries';
import type { PlantState } from './plant-state';
import { forecastYield } from './yields';

/** A stretch of issued work that, for all that is known, took place. */
export interface WorkDone {
  action: WorkAction;
  intervals: Interval[];
}

/** What issued work has done to the plant, beyond what reports have said. */
export interface UnreportedWork {
  stockChange: Map<string, number>;
  produced: Map<string, number>;
  gains: { worker: string; skill: string; gain: number }[];
}

export function productionKey(operation: string): string {
  return keyOf('produce', operation);
}

export function trainingKey(worker: string, skill: string): string {
  return keyOf('train', worker, skill);
}

/** The running period's issued work before `until`, less absences and breakdowns. */
export function workDone(state: PlantState, until: number): WorkDone[] {
  const { elapsed, actions = [] } = state.progress;
  if (elapsed.length + actions.length === 0) return [];
  const availability = new Availability(state);
  return [...elapsed, ...actions.filter(isWork)].map((action) => {
    // A job may well be the repair of its machine.
    const machine = 'operation' in action ? action.machine : undefined;
    const stops = [
      ...availability.absencesOf(action.worker),
      ...(machine === undefined ? [] : availability.outagesOf(machine)),
    ];
    return {
      action,
      intervals: subtract(clip([parseInterval(action)], { from: 0, to: until }), stops),
    };
  });
}

/**
 * `reportCovers` is how much of an operation's or a training's issued work a report stands for:
 * all of the period's when it is settled, and what came before the report while it still runs.
 */
export function unreportedWork(
  state: PlantState,
  until: number,
  reportCovers: 'period' | 'past',
): UnreportedWork {
  const { operations, skills } = catalogueOf(state.definition);
  const work: UnreportedWork = { stockChange: new Map(), produced: new Map(), gains: [] };

  for (const { action, intervals } of workDone(state, until)) {
    if (action.type === 'job') continue;
    const { worker } = action;
    const key =
      action.type === 'train' ? trainingKey(worker, action.skill) : productionKey(action.operation);
    const reportedAt = state.progress.reportedAt.get(key);
    if (reportedAt !== undefined && reportCovers === 'period') continue;
    const hoursSince = (time = 0): number =>
      hoursIn(clip(intervals, { from: Math.max(time, reportedAt ?? 0), to: until }));

    if (action.type === 'train') {
      const gain = hoursSince() * (skills.get(action.skill)?.gainPerHour ?? 0);
      if (gain > 0) work.gains.push({ worker, skill: action.skill, gain });
      continue;
    }
    const operation = operations.get(action.operation);
    if (!operation) continue;
    // An operator's hours make nothing by themselves: the batch does.
    const rate = (operation.rate ?? 0) * paceOf(action);
    // A count already includes whatever was made or used before it.
    const unitsUncounted = (id: string): number =>
      rate * hoursSince(state.materials.get(id)?.countedAt);
    const good = forecastYield(state, operation.id, state.period) ?? 1;
    for (const { material: id, share } of outputsOf(operation)) {
      addTo(work.produced, id, good * share * rate * hoursSince());
      addTo(work.stockChange, id, good * share * unitsUncounted(id));
    }
    for (const [id, share] of Object.entries(operation.inputs)) {
      addTo(work.stockChange, id, -share * unitsUncounted(id));
    }
    const skill = operation.skill === undefined ? undefined : skills.get(operation.skill);
    const gain = hoursSince() * (skill?.practiceGainPerHour ?? 0);
    if (skill && gain > 0) work.gains.push({ worker, skill: skill.id, gain });
  }
  for (const purchase of reportCovers === 'past' ? presumedArrivals(state, until) : [])
    addTo(work.stockChange, purchase.material, outstanding(purchase));
  for (const action of reportCovers === 'past' ? presumedOpenings(state) : []) {
    if (action.type === 'buy') addTo(work.stockChange, action.material, action.quantity);
    else
      for (const [id, share] of Object.entries(operations.get(action.operation)?.inputs ?? {}))
        addTo(work.stockChange, id, -share * action.size);
  }
  return work;
}

/** The keys of the limits for a shift that an action's hours count against. */
export function limitKeysOf(action: WorkAction): string[] {
  const own =
    action.type === 'train'
      ? [keyOf('training', action.skill)]
      : action.type === 'produce'
        ? ['capacity']
        : [];
  return [keyOf('worker', action.worker), ...own];
}

/** By limit, the issued hours of the running shift before `until`. */
export function hoursUsedInShift(state: PlantState, until: number): Map<string, number> {
  const used = new Map(state.shiftHours);
  for (const { action, intervals } of workDone(state, until)) {
    for (const key of limitKeysOf(action)) addTo(used, key, hoursIn(intervals));
  }
  return used;
}
