import {
  type AnomalyView,
  type EventText,
  InvalidInput,
  kinds,
  parsePlant,
  type Plan,
  POLICIES,
  type Policy,
  readPlant,
  splitEvents,
  startOf,
  type StateView,
  viewState,
} from '@shiftloop/plant';
import {
  type Content,
  type InputEvent,
  isContent,
  listOf,
  type LoggedEvent,
  type PlantFile,
  textOf,
} from './documents';
import { EventCollector } from './event-collector';
import { EventDecoder } from './event-decoder';
import { OfflinePlant, readTime } from './offline';

type Plant = PlantFile | Content;
type Events = Iterable<InputEvent | LoggedEvent> | Content;

export interface FoldOptions {
  /** By default the plant's `start`. Text without an offset is in the plant's zone. */
  at?: string | Date;
}

export interface PlanOptions extends FoldOptions {
  /** Instead of the plant's own. */
  policy?: Policy;
}

export interface Folded {
  state: StateView;
  /** Well-formed events that could not apply, such as the absence of an unknown worker. */
  anomalies: AnomalyView[];
  /** How many events lie after `at`, and were left out. */
  later: number;
}

/** The state that a plant's events lead to, in the order of their times. Throws `InvalidInput`. */
export function fold(plant: Plant, events: Events = [], { at }: FoldOptions = {}): Folded {
  return viewOf(open(plant, events, at));
}

/** Folds, and plans the shift that runs at `at` or else the next. The solver has its own thread. */
export async function planShift(
  plant: Plant,
  events: Events = [],
  { at, policy }: PlanOptions = {},
): Promise<Folded & { plan: Plan }> {
  const complaint = policy !== undefined && kinds.oneOf(POLICIES).complaint(policy);
  if (complaint) throw new InvalidInput([`policy ${complaint}`]);
  const offline = open(plant, events, at);
  const plan = await offline.withPlanner(policy, (planFor) => planFor(offline.state));
  return { plan, ...viewOf(offline) };
}

function open(source: Plant, events: Events, at: FoldOptions['at']): OfflinePlant {
  const plant = isContent(source) ? readPlant(Buffer.from(source)) : parsePlant(source);
  const time = at === undefined ? startOf(plant) : readTime('at', textOf(at), plant);
  const decoder = new EventDecoder('events', plant.id, time);
  const log = new EventCollector();
  log.add(textsOf(events).flatMap((text) => decoder.decode(text) ?? []));
  return new OfflinePlant(plant, log.events, time);
}

/** Objects go the way of all input, as JSON. */
function textsOf(events: Events): EventText[] {
  if (isContent(events)) return splitEvents(Buffer.from(events));
  return listOf(events).map((event, index) => ({
    payload: Buffer.from(JSON.stringify(event ?? null)),
    place: `item ${index + 1}`,
  }));
}

function viewOf({ state, position, anomalies, later }: OfflinePlant): Folded {
  return { state: viewState(state, position), anomalies, later };
}
