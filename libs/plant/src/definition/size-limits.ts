/** The largest plant that Shiftloop takes. Beyond these a plan needs too much time or memory. */
export const SIZE_LIMITS = {
  workers: 5000,
  skills: 500,
  machines: 5000,
  materials: 10_000,
  operations: 10_000,
  crews: 5000,
  suppliers: 5000,
  risks: 200,
} as const;

/** The planner keeps a level for each worker and skill, and a decision for each period. */
const MOST_WORKER_SKILL_PERIODS = 5_000_000;
const MOST_MATERIAL_PERIODS = 500_000;

/** It looks at the raw document, so that a plant far too large is refused before it is validated. */
export function sizeProblems(raw: unknown): string[] {
  const plant = Object(raw) as Record<string, unknown>;
  const count = (key: string): number => (Array.isArray(plant[key]) ? plant[key].length : 0);
  const horizon = Number((Object(plant.control) as { horizon?: unknown }).horizon ?? 10);
  const sizes: [string, number, number][] = [
    ...Object.entries(SIZE_LIMITS).map(([key, limit]): [string, number, number] => [
      key,
      count(key),
      limit,
    ]),
    [
      'workers × skills × horizon',
      count('workers') * count('skills') * horizon,
      MOST_WORKER_SKILL_PERIODS,
    ],
    [
      '(materials + operations) × horizon',
      (count('materials') + count('operations')) * horizon,
      MOST_MATERIAL_PERIODS,
    ],
  ];
  return sizes
    .filter(([, size, limit]) => size > limit)
    .map(
      ([name, size, limit]) =>
        `the plant is too large: ${name} is ${size}, and the limit is ${limit}. Split it into several plants`,
    );
}
