import {
  calendarOf,
  DAY,
  formatInstant,
  groupBy,
  HOUR,
  hoursIn,
  joined,
  operatorsOf,
  patternKey,
  type Period,
  type PlantDefinition,
  type PlantState,
  presenceOf,
  rotaOfWeek,
  show,
  sumOf,
  tidy,
  weekOf,
  workingTimeOf,
  type WorkPattern,
} from '@shiftloop/plant';

const MOST_NAMED = 5;

/** What the plant's own file makes impossible or unlawful, whatever is planned. */
export function staffingNotes(state: PlantState, periods: Period[]): string[] {
  return [...teamNotes(state), ...rotaNotes(state, periods)];
}

function teamNotes({ definition, workers }: PlantState): string[] {
  const employed = [...workers.values()].filter((worker) => worker.employed).length;
  return definition.operations
    .filter((operation) => operatorsOf(operation) > Math.max(1, employed))
    .map(
      (operation) =>
        `${show(operation.id)} needs a team of ${operatorsOf(operation)}, and the plant has ${employed} worker(s)`,
    );
}

function rotaNotes({ definition, workers }: PlantState, periods: Period[]): string[] {
  const limited = [...workers].filter(
    ([, { employed, pattern }]) => employed && (pattern.workingTime ?? definition.workingTime),
  );
  return [...groupBy(limited, ([, { pattern }]) => patternKey(pattern)).values()].flatMap(
    (same) => {
      const names = same
        .slice(0, MOST_NAMED)
        .map(([id]) => show(id))
        .join(', ');
      const who = same.length > MOST_NAMED ? `${names} and others` : names;
      const { pattern } = same[0]![1];
      return [
        shortRest(definition, pattern, periods),
        ...longHours(definition, pattern, periods),
      ].flatMap((fault) => (fault ? `the rota gives ${who} ${fault}` : []));
    },
  );
}

/** The first rest that is too short, of those that are not over yet. */
function shortRest(
  plant: PlantDefinition,
  pattern: WorkPattern,
  periods: Period[],
): string | undefined {
  const { restHours } = workingTimeOf(plant, pattern);
  const now = periods[0]!.from;
  const present = joined(
    calendarOf(plant)
      .startingIn({ from: now - DAY - restHours * HOUR, to: periods.at(-1)!.to })
      .flatMap((period) => presenceOf(plant, pattern, period)),
  );
  const rest = present
    .slice(1)
    .map(({ from }, index) => ({ from: present[index]!.to, to: from }))
    .find((one) => one.to >= now && hoursIn([one]) < restHours - 1e-9);
  return (
    rest &&
    `only ${tidy(hoursIn([rest]))} hours of rest before ${formatInstant(rest.to)}, and restHours is ${restHours}`
  );
}

function longHours(
  plant: PlantDefinition,
  pattern: WorkPattern,
  periods: Period[],
): (string | false)[] {
  const { hoursPerDay, hoursPerWeek } = workingTimeOf(plant, pattern);
  const weeks = [...new Set(periods.map(weekOf))].map((week) => [
    ...rotaOfWeek(plant, pattern, week).values(),
  ]);
  const inDay = Math.max(0, ...weeks.flat());
  const inWeek = Math.max(0, ...weeks.map((days) => sumOf(days, Number)));
  const above = (hours: number, limit: number, span: string, key: string): string | false =>
    hours > limit + 1e-9 &&
    `${tidy(hours)} hours in a ${span}, of which only the ${limit} of ${key} are planned`;
  return [
    above(inDay, hoursPerDay, 'day', 'hoursPerDay'),
    above(inWeek, hoursPerWeek, 'week', 'hoursPerWeek'),
  ];
}
