import { addTo, ensure, groupBy, keyOf } from '../collections';
import { isWork, type WorkAction } from '../plan/action';
import { clip, hoursIn, type Interval, joined, parseInterval, subtract } from '../time/intervals';
import { Availability } from './availability';
import type { PlantState } from './plant-state';

/** A stretch of issued work that, for all that is known, took place. */
export interface WorkDone {
  action: WorkAction;
  intervals: Interval[];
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
  const all = [...elapsed, ...actions.filter(isWork)];
  const teams = groupBy(
    all.filter(({ type }) => type === 'assist'),
    teamKey,
  );
  return all.map((action) => {
    // A job may well be the repair of its machine.
    const machine = 'operation' in action ? action.machine : undefined;
    const helpers = action.type === 'produce' && teams.size > 0 ? teams.get(teamKey(action)) : [];
    const stops = [
      ...[action, ...(helpers ?? [])].flatMap(({ worker }) =>
        worker === undefined ? [] : availability.absencesOf(worker),
      ),
      ...(machine === undefined ? [] : availability.outagesOf(machine)),
    ];
    return {
      action,
      intervals: subtract(clip([parseInterval(action)], { from: 0, to: until }), stops),
    };
  });
}

/** The same for a `produce` action and those who assist in it. */
export function teamKey(action: WorkAction): string {
  return 'operation' in action
    ? keyOf(action.operation, action.machine, action.from, action.to)
    : '';
}

/** The keys of the limits for a shift that an action's hours count against, beside its worker's. */
export function sharedLimitOf(action: WorkAction): string | undefined {
  if (action.type === 'train') return keyOf('training', action.skill);
  return action.type === 'produce' ? 'capacity' : undefined;
}

/** By limit, the hours of some work. Somebody who tends several machines at once works those hours once. */
export function hoursByLimit(work: WorkDone[], earlier: Map<string, number>): Map<string, number> {
  const used = new Map(earlier);
  const times = new Map<string, Interval[]>();
  for (const { action, intervals } of work) {
    const shared = sharedLimitOf(action);
    if (shared) addTo(used, shared, hoursIn(intervals));
    if (action.worker !== undefined) ensure(times, action.worker, () => []).push(...intervals);
  }
  for (const [worker, own] of times) addTo(used, keyOf('worker', worker), hoursIn(joined(own)));
  return used;
}

/** By limit, the issued hours of the running shift before `until`. */
export function hoursUsedInShift(state: PlantState, until: number): Map<string, number> {
  return hoursByLimit(workDone(state, until), state.shiftHours);
}
