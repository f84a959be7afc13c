import {
  type Action,
  addTo,
  catalogueOf,
  groupBy,
  hoursUsedInShift,
  type Interval,
  isRostered,
  isWork,
  keyOf,
  limitKeysOf,
  overtimeLeftInWeek,
  parseInterval,
  type PlantState,
  runningBatches,
  show,
} from '@shiftloop/plant';

/** Exact hours become whole milliseconds, so a sum may be over by a trifle. */
const HOURS_TOLERANCE = 1e-3;

/** What is wrong with actions taken together: double bookings, and limits for the shift. */
export function* limitFaults(
  state: PlantState,
  actions: Action[],
  from: number,
): Generator<string> {
  const work = actions.filter(isWork);
  yield* doubleBookings(
    work.map((action) => ({ resource: action.worker, ...parseInterval(action) })),
  );
  yield* doubleBookings([
    ...[...runningBatches(state).keys()].map((resource) => ({
      resource,
      from: state.period.from,
      to: state.period.to,
    })),
    ...actions.flatMap((action) =>
      'machine' in action && action.machine !== undefined && action.type !== 'operate'
        ? [{ resource: action.machine, ...parseInterval(action) }]
        : [],
    ),
  ]);

  const limits = new Map<string, [name: string, hours: number | undefined]>([
    ['capacity', ['capacityHours', state.definition.control.capacityHours]],
  ]);
  const { definition, period } = state;
  for (const [id, { pattern }] of state.workers) {
    const regular = isRostered(definition, pattern, period)
      ? (pattern.hoursPerShift ?? Infinity)
      : 0;
    const overtime = Math.min(
      definition.overtime?.hoursPerShift ?? 0,
      overtimeLeftInWeek(state, id, period),
    );
    const name = `the hoursPerShift${definition.overtime ? ' and overtime' : ''} of ${show(id)}`;
    limits.set(keyOf('worker', id), [name, regular + overtime]);
  }
  for (const [id, skill] of catalogueOf(state.definition).skills)
    limits.set(keyOf('training', id), [
      `the trainingHoursPerShift of ${show(id)}`,
      skill.trainingHoursPerShift,
    ]);

  const used = hoursUsedInShift(state, from);
  for (const action of work) for (const key of limitKeysOf(action)) addTo(used, key, action.hours);
  for (const key of new Set(work.flatMap(limitKeysOf))) {
    const [name, limit = Infinity] = limits.get(key)!;
    if (used.get(key)! > limit + HOURS_TOLERANCE) yield `${used.get(key)} hours exceed ${name}`;
  }
}

function* doubleBookings(bookings: (Interval & { resource: string })[]): Generator<string> {
  for (const [resource, booked] of groupBy(bookings, (booking) => booking.resource)) {
    const inOrder = booked.toSorted((a, b) => a.from - b.from);
    if (inOrder.some((next, index) => index > 0 && next.from < inOrder[index - 1]!.to))
      yield `${show(resource)} is booked twice at once`;
  }
}
