import {
  type Action,
  catalogueOf,
  contains,
  groupBy,
  hoursByLimit,
  hoursUsedInShift,
  hoursWorkedBy,
  type Interval,
  isWork,
  keyOf,
  overtimeLeftInWeek,
  parseInterval,
  type PlantState,
  regularHours,
  runningBatches,
  show,
  sumOf,
  workingTimeOf,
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
    work.flatMap((action) =>
      action.worker === undefined
        ? []
        : {
            resource: action.worker,
            share: 'share' in action ? action.share : 1,
            ...parseInterval(action),
          },
    ),
  );
  yield* doubleBookings([
    ...[...runningBatches(state).keys()].map((resource) => ({
      resource,
      from: state.period.from,
      to: state.period.to,
    })),
    ...actions.flatMap((action) =>
      'machine' in action &&
      action.machine !== undefined &&
      action.type !== 'operate' &&
      action.type !== 'assist'
        ? [{ resource: action.machine, ...parseInterval(action) }]
        : [],
    ),
  ]);

  const limits = new Map<string, [name: string, hours: number | undefined]>([
    ['capacity', ['capacityHours', state.definition.control.capacityHours]],
  ]);
  const { definition, period } = state;
  for (const [id, { pattern }] of state.workers) {
    const regular = regularHours(definition, pattern, period);
    const overtime = Math.min(
      definition.overtime?.hoursPerShift ?? 0,
      overtimeLeftInWeek(state, id, period),
    );
    const name = `the hoursPerShift${definition.overtime ? ' and overtime' : ''} of ${show(id)}`;
    const { hoursPerDay, hoursPerWeek } = workingTimeOf(definition, pattern);
    const { inDay, inWeek } = hoursWorkedBy(state, id, period);
    const own: [string, number][] = [
      [name, regular + overtime],
      [`what the hoursPerDay of ${show(id)} leave`, hoursPerDay - inDay],
      [`what the hoursPerWeek of ${show(id)} leave`, hoursPerWeek - inWeek],
    ];
    limits.set(
      keyOf('worker', id),
      own.reduce((least, other) => (other[1] < least[1] ? other : least)),
    );
  }
  for (const [id, skill] of catalogueOf(state.definition).skills)
    limits.set(keyOf('training', id), [
      `the trainingHoursPerShift of ${show(id)}`,
      skill.trainingHoursPerShift,
    ]);

  const planned = work.map((action) => ({ action, intervals: [parseInterval(action)] }));
  const used = hoursByLimit(planned, hoursUsedInShift(state, from));
  for (const key of hoursByLimit(planned, new Map()).keys()) {
    const [name, limit = Infinity] = limits.get(key)!;
    if (used.get(key)! > limit + HOURS_TOLERANCE) yield `${used.get(key)} hours exceed ${name}`;
  }
}

function* doubleBookings(
  bookings: (Interval & { resource: string; share?: number })[],
): Generator<string> {
  for (const [resource, booked] of groupBy(bookings, (booking) => booking.resource)) {
    const takenAt = (time: number): number =>
      sumOf(booked, (one) => (contains(one, time) ? (one.share ?? 1) : 0));
    if (booked.some(({ from }) => takenAt(from) > 1 + 1e-6))
      yield `${show(resource)} is booked twice at once`;
  }
}
