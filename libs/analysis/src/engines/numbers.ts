export function range(length: number, first = 0): number[] {
  return Array.from({ length }, (_, index) => first + index);
}

/** The first of those with the greatest value. */
export function bestOf<T>(items: readonly T[], valueOf: (item: T) => number): T {
  let [best, most] = [items[0] as T, -Infinity];
  for (const item of items) {
    const value = valueOf(item);
    if (value > most) [best, most] = [item, value];
  }
  return best;
}

/** Every way to take one item from each list. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>(
    (heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])),
    [[]],
  );
}

/** At most so many whole numbers, evenly spread from one end to the other. */
export function spread(low: number, high: number, most: number): number[] {
  const steps = range(most).map((step) => Math.round(low + ((high - low) * step) / (most - 1)));
  return [...new Set(steps)];
}

/** The least whole number for which something holds, if it holds at `high` and from there on. */
export function leastWhere(low: number, high: number, holds: (value: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return high;
}

/** The same among all numbers, to the precision of a double. */
export function bisect(low: number, high: number, holds: (value: number) => boolean): number {
  for (let step = 0; step < 56; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
