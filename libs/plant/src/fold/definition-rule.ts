import { calendarOf } from '../calendar/calendar';
import { byId, ensure } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { type PlantDefinition, startOf } from '../definition/plant-definition';
import type { MachineState, PlantState } from '../state/plant-state';
import { review, setOpeningLevel } from '../state/qualification';
import { openingFamily } from '../state/set-ups';
import { canonicalJson } from '../text/canonical-json';
import { FOREVER } from '../time/instant';
import { qualificationOf, skillOf } from './lookups';
import { employ } from './workforce-rules';

/** The state before any event. A plant's first definition holds from the beginning of time. */
export function initialState(definition: PlantDefinition): PlantState {
  const start = startOf(definition);
  const state: PlantState = {
    definition,
    time: -FOREVER,
    period: calendarOf(definition).currentOrNext(start),
    lastPeriodEnd: start,
    progress: { elapsed: [], begun: [], operators: [], reportedAt: new Map() },
    shiftHours: new Map(),
    batchTotals: new Map(),
    workers: new Map(),
    machines: new Map(),
    materials: new Map(),
    absences: new Map(),
    downtimes: new Map(),
    orders: new Map(),
    promises: new Map(),
    deliveries: new Map(),
    pins: new Map(),
    jobs: new Map(),
    suppliers: new Map(),
    yieldForecasts: new Map(),
    overtime: { week: 0, hours: new Map(), cost: 0 },
    worked: new Map(),
    openRuns: [],
    maturing: [],
    setUpCost: 0,
    experience: { periods: 0, forecasts: new Map(), returns: new Map(), yields: new Map() },
    waiting: new Map(),
    contradictions: [],
  };
  adopt(state, undefined, start);
  return state;
}

/** What the new file changes counts as a fact of that moment. The rest keeps its history. */
export function redefine(state: PlantState, definition: PlantDefinition): void {
  const previous = state.definition;
  const time = Math.max(state.time, startOf(definition));
  state.definition = definition;
  state.period = calendarOf(definition).currentOrNext(time);
  adopt(state, previous, time);
}

function adopt(state: PlantState, previous: PlantDefinition | undefined, time: number): void {
  adoptWorkers(state, previous, time);
  for (const defined of state.definition.machines) {
    const machine = ensure(state.machines, defined.id, (): MachineState => ({
      recentFailures: [],
      downtimeMs: 0,
      failures: 0,
      lost: 0,
    }));
    const family = openingFamily(state.definition, defined);
    const before = previous && catalogueOf(previous).machines.get(defined.id);
    if (family !== undefined && defined.setUpFor !== before?.setUpFor)
      machine.setUp = { family, hoursLeft: 0, at: time };
  }
  for (const { id } of state.definition.suppliers)
    ensure(state.suppliers, id, () => ({ downtimeMs: 0, failures: 0 }));
  for (const { id, stock, backlog } of state.definition.materials) {
    const fresh = {
      stock,
      openingBacklog: backlog,
      produced: 0,
      shipped: 0,
      bought: 0,
      sold: 0,
      disposed: 0,
      forecasts: [],
    };
    const material = ensure(state.materials, id, () => fresh);
    const before = previous && catalogueOf(previous).materials.get(id);
    if (before && before.stock !== stock) Object.assign(material, { stock, countedAt: time });
    if (before && before.backlog !== backlog) material.openingBacklog = backlog;
  }
}

function adoptWorkers(
  state: PlantState,
  previous: PlantDefinition | undefined,
  time: number,
): void {
  const listedBefore = byId(previous?.workers ?? []);
  for (const { id, skills, ...pattern } of state.definition.workers) {
    const before = listedBefore.get(id);
    listedBefore.delete(id);
    // An entry with no change, or only a new name, must not undo a `worker.left` or a change of crew since.
    const { name } = pattern;
    const unchanged =
      before &&
      canonicalJson({ ...before, skills, name }) === canonicalJson({ ...pattern, id, skills });
    const worker = unchanged ? state.workers.get(id)! : employ(state, id, pattern);
    if (unchanged && before.name !== name) worker.pattern = { ...worker.pattern, name };

    const levelsBefore = new Map(Object.entries(before?.skills ?? {}));
    const levels = new Map(Object.entries(skills));
    for (const { id: skillId } of state.definition.skills) {
      if (levels.get(skillId) === levelsBefore.get(skillId)) continue;
      const skill = skillOf(state, skillId);
      setOpeningLevel(qualificationOf(worker, skill), skill, levels.get(skillId) ?? 0, time);
    }
  }
  for (const id of listedBefore.keys()) state.workers.get(id)!.employed = false;

  for (const { qualifications } of state.workers.values()) {
    for (const [id, qualification] of qualifications) {
      const skill = catalogueOf(state.definition).skills.get(id);
      if (skill) review(qualification, skill, time);
    }
  }
}
