import type { Random } from '@shiftloop/plant';

/** A gamma-distributed time with a mean of 1, by the method of Marsaglia and Tsang. */
export function timeWith(variation: number, random: Random): number {
  if (variation === 1) return random.exponential();
  if (variation === 0) return 1;
  const shape = variation ** -2;
  const centre = (shape < 1 ? shape + 1 : shape) - 1 / 3;
  for (;;) {
    const normal = random.normal();
    const cube = (1 + normal / Math.sqrt(9 * centre)) ** 3;
    if (-random.exponential() < normal ** 2 / 2 + centre * (1 - cube + Math.log(cube)))
      return (centre * cube * (shape < 1 ? Math.exp(-random.exponential() / shape) : 1)) / shape;
  }
}

/** The number of tries up to and including the first success. */
export function triesUntil(chance: number, random: Random): number {
  return 1 + Math.floor(random.exponential() / -Math.log1p(-chance));
}
