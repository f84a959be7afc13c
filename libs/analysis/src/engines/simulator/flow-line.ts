import { sumOf } from '@shiftloop/plant';
import { range } from '../numbers';
import type { Progress } from '../tools';
import { BATCHES, type Estimate, estimateInBatches } from './estimate';

export interface Station {
  /** The time for the next part, with any repair. */
  draw: () => number;
  /** It is held up until another station is through with the part that is so many ahead. */
  gate?: { station: number; ahead: number; holds: 'start' | 'end' };
  /** For the time from leaving the station before to leaving this one. */
  limit?: number;
}

export interface FlowFigures {
  throughput: Estimate;
  /** By station: the mean of that time, and the share of parts within the limit. */
  stays: Estimate[];
  withinLimit: Estimate[];
}

export interface Effort {
  /** It stops once the throughput's interval is this share of it to either side. */
  precision: number;
  /** Enough for the slowest thing that matters to have happened several times. */
  partsInStretch: number;
  mostParts: number;
}

interface Stretch {
  duration: number;
  stays: number[];
  withinLimit: number[];
}

/** A station as the run needs it: all alike in shape, which keeps the inner loop fast. */
class Post {
  /** When it was last through with a part. */
  end = 0;
  stays = 0;
  withinLimit = 0;
  /** The last such times of the station that its gate waits for. */
  readonly ring: Float64Array;
  place = 0;
  awaited?: Post = undefined;
  readonly holdsStart: boolean;
  readonly limit: number;
  readonly draw: () => number;

  constructor({ draw, gate, limit = Infinity }: Station) {
    this.ring = new Float64Array(gate?.ahead ?? 1);
    this.holdsStart = gate?.holds === 'start';
    this.limit = limit;
    this.draw = draw;
  }
}

/** Parts pass through stations in order, so each one's times follow from those of the parts before. */
export class FlowLine {
  private readonly posts: Post[];

  constructor(stations: Station[]) {
    this.posts = stations.map((station) => new Post(station));
    stations.forEach(
      ({ gate }, index) => (this.posts[index]!.awaited = gate && this.posts[gate.station]),
    );
  }

  run({ precision, partsInStretch, mostParts }: Effort, progress?: Progress): FlowFigures {
    const places = sumOf(this.posts, ({ ring }) => ring.length);
    this.advance(Math.max(partsInStretch, Math.min(mostParts, 10 * places)));
    const stretches: Stretch[] = [];
    const parts = (): number => partsInStretch;
    for (;;) {
      for (let batch = 0; batch < BATCHES; batch++) stretches.push(this.advance(partsInStretch));
      const throughput = estimateInBatches(stretches, parts, ({ duration }) => duration);
      const done = (stretches.length * partsInStretch) / mostParts;
      progress?.('simulating the line', done);
      if (throughput.halfWidth > precision * throughput.mean && done < 1) continue;
      const byStation = (figure: 'stays' | 'withinLimit'): Estimate[] =>
        range(this.posts.length).map((station) =>
          estimateInBatches(stretches, (stretch) => stretch[figure][station]!, parts),
        );
      return { throughput, stays: byStation('stays'), withinLimit: byStation('withinLimit') };
    }
  }

  private advance(parts: number): Stretch {
    const { posts } = this;
    const began = posts.at(-1)!.end;
    for (const post of posts) post.stays = post.withinLimit = 0;
    for (let part = 0; part < parts; part++) {
      let arrival = posts[0]!.end;
      for (const post of posts) {
        const open = post.ring[post.place]!;
        let start = arrival > post.end ? arrival : post.end;
        if (post.holdsStart && open > start) start = open;
        const done = start + post.draw();
        const end = (post.end = done > open ? done : open);
        post.stays += end - arrival;
        if (end - arrival <= post.limit) post.withinLimit++;
        arrival = end;
      }
      for (const post of posts) {
        if (!post.awaited) continue;
        post.ring[post.place] = post.awaited.end;
        if (++post.place === post.ring.length) post.place = 0;
      }
    }
    return {
      duration: posts.at(-1)!.end - began,
      stays: posts.map(({ stays }) => stays),
      withinLimit: posts.map(({ withinLimit }) => withinLimit),
    };
  }
}
