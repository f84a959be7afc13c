import { ensure, Random } from '@shiftloop/plant';
import { evaluate } from '../../engines/markov/evaluate';
import type { Activity, Process } from '../../engines/process';
import type { Point, Span } from '../../engines/search/lattice';
import { BATCHES, type Estimate } from '../../engines/simulator/estimate';
import { FlowLine, type Station } from '../../engines/simulator/flow-line';
import type { Progress } from '../../engines/tools';

/** Reliable stations with exponential times. One that is through with a part keeps it until there is room. */
export interface StationLine {
  rates: number[];
  /** The waiting places after each station but the last. */
  spans: Span[];
}

/** A state holds, for each buffer, the parts that the station before has finished and the next has not. */
export function processOf(rates: number[], places: Point): Process {
  return {
    start: places.map(() => 0),
    activities(state) {
      const activities: Activity[] = [];
      for (let [id, isBlocked] = [rates.length - 1, false]; id >= 0; id--) {
        isBlocked = id < places.length && state[id]! + Number(isBlocked) === places[id]! + 2;
        if (isBlocked || state[id - 1] === 0) continue;
        const next = state.slice();
        if (id > 0) next[id - 1]!--;
        if (id < places.length) next[id]!++;
        activities.push({ id, rate: rates[id]!, next, counts: id === 0 ? 'parts' : undefined });
      }
      return activities;
    },
    levels: () => ({}),
    worth: { parts: 1 },
  };
}

/** A little more than there are. */
export function statesOf(places: Point): number {
  return places.reduce((states, count) => states * (count + 3), 1);
}

/** The exact throughput of the stations from `first` on, as far as `places` goes. It keeps its answers. */
export function exactThroughput(
  rates: number[],
  progress?: Progress,
): (places: Point, first?: number) => number {
  const known = new Map<string, number>();
  return (places, first = 0) =>
    ensure(known, `${first} ${places.join()}`, () => {
      const own = rates.slice(first, first + places.length + 1);
      return evaluate(processOf(own, places), undefined, { progress }).parts!;
    });
}

/** The times are drawn once, so that allocations differ by their places alone. */
export function simulatedThroughput(
  rates: number[],
  parts: number,
  seed: number,
  stream: string,
): (places: Point) => Estimate {
  const times = rates.map((rate, index) => {
    const random = new Random(seed, `${stream} ${index}`);
    return new Float32Array(parts).map(() => random.exponential() / rate);
  });
  const effort = {
    precision: Infinity,
    partsInStretch: Math.floor(parts / (BATCHES + 1)),
    mostParts: parts,
  };
  return (places) => {
    const stations = times.map((own, index): Station => {
      let part = 0;
      return {
        draw: () => own[part++ % parts]!,
        gate:
          index < places.length
            ? { station: index + 1, ahead: places[index]! + 1, holds: 'end' }
            : undefined,
      };
    });
    return new FlowLine(stations).run(effort).throughput;
  };
}
