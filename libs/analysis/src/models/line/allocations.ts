import { ensure, Random, sumOf } from '@shiftloop/plant';
import { bestOf, range, spread } from '../../engines/numbers';
import { clamped, type Point } from '../../engines/search/lattice';
import { cheapestRow } from '../../engines/surrogate/cheapest-row';
import { Network } from '../../engines/surrogate/network';
import type { Tools } from '../../engines/tools';
import { exactThroughput, simulatedThroughput, type StationLine } from './station-line';

/** A way to share out a total of places. */
export type Allocation = (total: number) => Point;

const EXAMPLES = 600;
const PARTS_IN_EXAMPLE = 20_000;
/** The standard deviation of the logarithm of a buffer's places among the examples. */
const SCATTER = 0.35;
const MOST_CANDIDATES = 20;

/** The simple rules. Each gives the next place to the buffer that it finds most in need. */
export function rulesFor({ rates, spans }: StationLine): Record<string, Allocation> {
  const exact = exactThroughput(rates);
  const byNeed =
    (needOf: (index: number, count: number) => number): Allocation =>
    (total) => {
      const places = spans.map(({ low }) => low);
      for (let left = total - sumOf(places, Number); left > 0; left--) {
        const open = range(spans.length).filter((index) => places[index]! < spans[index]!.high);
        // Of equal needs, that nearer the middle of the line counts more.
        open.sort(
          (a, b) => Math.abs(2 * a + 1 - spans.length) - Math.abs(2 * b + 1 - spans.length),
        );
        places[bestOf(open, (index) => needOf(index, places[index]!))]!++;
      }
      return places;
    };
  return {
    'even shares': byNeed((_, count) => -count),
    'slowest pair first': byNeed((index, count) => -exact([count], index)),
  };
}

/** Tries every allocation, but for those of which some part is already too slow by itself. */
export function exhaustive(
  { rates, spans }: StationLine,
  rule: Allocation,
  { progress }: Pick<Tools, 'progress'>,
): Allocation {
  const exact = exactThroughput(rates);
  const exceeds = (level: number, places: Point, first = 0): boolean =>
    places.length === 0 ||
    (exceeds(level, places.slice(1), first + 1) &&
      exceeds(level, places.slice(0, -1), first) &&
      exact(places, first) > level);
  const known = new Map<number, Point>();
  return (total) =>
    ensure(known, total, () => {
      let best = rule(total);
      const extend = (head: Point, left: number): void => {
        progress(`trying every allocation of ${total} places`);
        const [span, ...rest] = spans.slice(head.length);
        if (!span) return void (best = head);
        const least = Math.max(span.low, left - sumOf(rest, ({ high }) => high));
        const most = Math.min(span.high, left - sumOf(rest, ({ low }) => low));
        for (let count = least; count <= most; count++)
          if (exceeds(exact(best), [...head, count])) extend([...head, count], left - count);
      };
      extend([], total);
      return best;
    });
}

/** Trains a network on simulated allocations around a rule's, and lets a MILP find the network's best. */
export function bySurrogate(
  line: StationLine,
  around: Point,
  rule: Allocation,
  tools: Tools,
): Allocation {
  const { rates, spans } = line;
  const exact = exactThroughput(rates);
  const simulate = simulatedThroughput(rates, PARTS_IN_EXAMPLE, tools.seed, 'examples');
  const random = new Random(tools.seed, 'examples');
  // None of the features tells a buffer's two sides apart, so a reversed line is a reversed row.
  const featuresOf = (count: number, index: number): number[] => {
    const times = [1 / rates[index]!, 1 / rates[index + 1]!];
    return [1 / exact([count], index), 1 / (count + 2), Math.max(...times), Math.min(...times)];
  };
  const scattered = (factorOf: () => number): Point =>
    clamped(
      around.map((count) => Math.round((count + 2) * Math.exp(SCATTER * factorOf())) - 2),
      spans,
    );
  const examples = range(EXAMPLES).map((example) => {
    tools.progress('simulating examples for the network', example / EXAMPLES);
    const places = scattered(() => random.normal());
    return { row: places.map(featuresOf), value: 1 / simulate(places).mean };
  });
  const network = new Network(examples, tools);

  const [lows, highs] = [scattered(() => -2), scattered(() => 2)];
  const candidates = lows.map((low, index) =>
    spread(low, highs[index]!, MOST_CANDIDATES).map((weight) => ({
      weight,
      features: featuresOf(weight, index),
    })),
  );
  const known = new Map<number, Point>();
  return (total) =>
    ensure(known, total, () => {
      tools.progress(`asking the network about ${total} places`);
      const row = cheapestRow(network, candidates, total, tools.highs);
      return row?.map(({ weight }) => weight) ?? rule(total);
    });
}
