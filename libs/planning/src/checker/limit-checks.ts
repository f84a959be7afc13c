import {
  catalogueOf,
  groupBy,
  hoursIn,
  type Interval,
  type PlantState,
  show,
  sumOf,
  type WorkAction,
  workDone,
} from '@shiftloop/plant';

export interface TimedWork extends Interval {
  action: WorkAction;
}

/** Exact hours become whole milliseconds, so a sum may be over by a trifle. */
const HOURS_TOLERANCE = 1e-3;

/** What is wrong with actions taken together: double bookings, and limits for the shift. */
export function* limitFaults(
  state: PlantState,
  work: TimedWork[],
  from: number,
): Generator<string> {
  yield* doubleBookings(work, ({ worker }) => worker);
  yield* doubleBookings(work, (action) => (action.type === 'produce' ? action.machine : undefined));

  const past = workDone(state, from);
  function* exceeded(
    name: string,
    groupOf: (action: WorkAction) => string | undefined,
    limitOf: (id: string) => number | undefined,
  ): Generator<string> {
    const before = groupBy(past, ({ action }) => groupOf(action));
    for (const [id, planned] of groupBy(work, ({ action }) => groupOf(action))) {
      if (id === undefined) continue;
      const hours =
        hoursIn(planned) + sumOf(before.get(id) ?? [], ({ intervals }) => hoursIn(intervals));
      if (hours > (limitOf(id) ?? Infinity) + HOURS_TOLERANCE)
        yield `${hours} hours exceed the ${name} of ${show(id)}`;
    }
  }
  const { id: plant, control } = state.definition;
  const { skills } = catalogueOf(state.definition);
  yield* exceeded(
    'hoursPerShift',
    ({ worker }) => worker,
    (id) => state.workers.get(id)?.pattern.hoursPerShift,
  );
  yield* exceeded(
    'trainingHoursPerShift',
    (action) => (action.type === 'train' ? action.skill : undefined),
    (id) => skills.get(id)?.trainingHoursPerShift,
  );
  yield* exceeded(
    'capacityHours',
    ({ type }) => (type === 'produce' ? plant : undefined),
    () => control.capacityHours,
  );
}

function* doubleBookings(
  work: TimedWork[],
  resourceOf: (action: WorkAction) => string | undefined,
): Generator<string> {
  for (const [resource, booked] of groupBy(work, ({ action }) => resourceOf(action))) {
    if (resource === undefined) continue;
    const inOrder = booked.toSorted((a, b) => a.from - b.from);
    if (inOrder.some((next, index) => index > 0 && next.from < inOrder[index - 1]!.to))
      yield `${show(resource)} is booked twice at once`;
  }
}
