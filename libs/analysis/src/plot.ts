type Pair = [x: number, y: number];

export interface Plot {
  /** What the axes show. */
  x: string;
  y: string;
  curves: { name: string; points: Pair[] }[];
  advised?: Pair;
}

export function curveOf(
  name: string,
  xs: number[],
  valueAt: (x: number) => number,
): Plot['curves'][number] {
  const sorted = [...new Set(xs)].sort((a, b) => a - b);
  return { name, points: sorted.map((x) => [x, valueAt(x)]) };
}

/** Of one curve. The advice is marked at `advisedX`. */
export function plotOf(
  x: string,
  y: string,
  xs: number[],
  valueAt: (x: number) => number,
  advisedX?: number,
): Plot {
  const curve = curveOf(y, advisedX === undefined ? xs : [...xs, advisedX], valueAt);
  return { x, y, curves: [curve], advised: curve.points.find(([at]) => at === advisedX) };
}
