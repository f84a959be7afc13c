import type { Random } from '@shiftloop/plant';
import type { Graph, Link } from './graph';

export interface Limits {
  /** No order of the nodes is less late than this. */
  bound: number;
  /** Moves without a new best. */
  patience: number;
  deadline: number;
}

interface Insertion {
  node: number;
  lane: number;
  place: number;
  estimate: number;
}

/** After this many moves without a new best, the search goes back to that. */
const RETURN_AFTER = 8000;
/** What a move pays for each millisecond by which its lane is slower. Full shops need a toll, so they take turns. */
const TOLLS = [0, 0.5, 0, 1];
/** A move is not undone for about this many moves for each node of the critical path. */
const TENURE = 0.5;

/**
 * Moves nodes of a critical path to their best place in any of their lanes, as in Mastrolilli and
 * Gambardella, "Effective neighbourhood functions for the flexible job shop problem".
 */
export class TabuSearch {
  /** By node and lane, the move until which the node may not be put there. */
  private readonly barred: Int32Array;
  private readonly ends: Float64Array;
  private readonly rests: Float64Array;
  private readonly others: Int32Array;
  private moves = 0;
  private best = Infinity;
  private chosen?: Insertion;
  private ties = 0;
  private returns = 0;

  constructor(
    private readonly graph: Graph,
    private readonly random: Random,
  ) {
    const { length } = graph.nodes;
    this.barred = new Int32Array(length * graph.lanes.length);
    [this.ends, this.rests, this.others] = [
      new Float64Array(length),
      new Float64Array(length),
      new Int32Array(length),
    ];
  }

  /** Leaves the graph at the best order that it found. */
  run({ bound, patience, deadline }: Limits): void {
    const { graph, random } = this;
    let best = graph.lanes.map((lane) => [...lane]);
    this.best = graph.lateness;
    for (let stale = 1; stale <= patience && this.best > bound; stale++, this.moves++) {
      if (this.moves % 64 === 0 && performance.now() > deadline) break;
      if (stale % RETURN_AFTER === 0) {
        graph.reset(best);
        this.returns++;
      }
      const path = this.criticalPath();
      const move = this.bestMove(path);
      if (!move) continue;
      const { node, lane, place } = move;
      const until =
        this.moves +
        Math.ceil(TENURE * path.length * random.between(0.5, 1.5)) +
        graph.nodes[node]!.choices.length;
      this.barred[node * graph.lanes.length + graph.laneOf[node]!] = until;
      this.barred[node * graph.lanes.length + lane] = until;
      if (!graph.move(node, lane, place) || graph.lateness >= this.best) continue;
      [best, this.best, stale] = [graph.lanes.map((own) => [...own]), graph.lateness, 0];
    }

    graph.reset(best);
  }

  /** One of them, drawn at random. */
  private criticalPath(): number[] {
    const { nodes, head, tail, length, next, lateness } = this.graph;
    const isCritical = (node: number): boolean =>
      head[node]! + length[node]! + tail[node]! > lateness - 0.5;
    let [node, seen] = [-1, 0];
    const consider = (one: number): void => {
      if (++seen === 1 || this.random.chance(1 / seen)) node = one;
    };
    let first = Infinity;
    for (let one = 0; one < nodes.length; one++)
      if (head[one]! < first && isCritical(one)) first = head[one]!;
    for (let one = 0; one < nodes.length; one++)
      if (head[one] === first && isCritical(one)) consider(one);
    const path: number[] = [];
    while (seen > 0) {
      const last = node;
      path.push(last);
      seen = 0;
      for (const link of nodes[last]!.after)
        if (link.lag + length[link.node]! + tail[link.node]! > tail[last]! - 0.5)
          consider(link.node);
      const following = next[last]!;
      if (
        following >= 0 &&
        this.graph.setUpMs(this.graph.laneOf[last]!, last, following) +
          length[following]! +
          tail[following]! >
          tail[last]! - 0.5
      )
        consider(following);
    }
    return path;
  }

  private bestMove(path: number[]): Insertion | undefined {
    this.chosen = undefined;
    for (const node of path)
      for (const { lane, ms } of this.graph.nodes[node]!.choices) this.tryLane(node, lane, ms);
    return this.chosen;
  }

  /** Estimates each place by the longest way through the node. */
  private tryLane(node: number, lane: number, ms: number): void {
    const { graph, ends, rests, others } = this;
    const { head, tail, length, supplyHead, supplyTail, setUpMs } = graph;
    const isBarred = this.barred[node * graph.lanes.length + lane]! > this.moves;
    const toll = TOLLS[this.returns % TOLLS.length]! * (ms - length[node]!);
    const least = supplyHead[node]! + ms + supplyTail[node]!;
    if (least + toll > (this.chosen?.estimate ?? Infinity) || (isBarred && least >= this.best))
      return;
    const count = this.laneWithout(node, lane);
    const { before, after } = graph.nodes[node]!;
    let [lastSupply, firstUse, supplierTail, userTail] = [-Infinity, Infinity, Infinity, -Infinity];
    for (const link of before) {
      lastSupply = Math.max(lastSupply, head[link.node]! + Math.min(0, link.lag));
      supplierTail = Math.min(supplierTail, length[link.node]! + tail[link.node]!);
    }
    for (const link of after) {
      firstUse = Math.min(firstUse, head[link.node]! + length[link.node]!);
      userTail = Math.max(userTail, tail[link.node]!);
    }
    const own = graph.laneOf[node] === lane ? graph.lanes[lane]!.indexOf(node) : -1;
    for (let place = 0; place <= count; place++) {
      const left = place > 0 ? others[place - 1]! : -1;
      const right = place < count ? others[place]! : -1;
      // Nothing that waits for the node may come before it, and nothing that it waits for after it.
      if (
        left >= 0 &&
        ((head[left]! >= firstUse && length[left]! + tail[left]! <= userTail) ||
          linksTo(after, left))
      )
        break;
      if (
        right >= 0 &&
        ((head[right]! + length[right]! <= lastSupply && tail[right]! >= supplierTail) ||
          linksTo(before, right))
      )
        continue;
      if (place === own) continue;
      const start = Math.max(
        supplyHead[node]!,
        (left < 0 ? 0 : ends[place - 1]!) + setUpMs(lane, left, node),
      );
      let estimate =
        start +
        ms +
        (right < 0
          ? supplyTail[node]!
          : Math.max(supplyTail[node]!, setUpMs(lane, node, right) + rests[place]!));
      // Those that it passes in its own lane have their own ways too.
      if (own >= 0 && place > own)
        estimate = Math.max(estimate, ends[place - 1]! + supplyTail[left]!);
      else if (own >= 0) estimate = Math.max(estimate, supplyHead[right]! + rests[place]!);
      // A move within a block of critical nodes changes nothing.
      if (own >= 0 && Math.abs(estimate - graph.lateness) < 0.5) continue;
      if (!isBarred || estimate < this.best) this.offer(node, lane, place, estimate + toll);
    }
  }

  /** Fills `others` with a lane's nodes but one, and `ends` and `rests` with their times if that one were gone. */
  private laneWithout(node: number, lane: number): number {
    const { graph, ends, rests, others } = this;
    const { length, supplyHead, supplyTail, setUpMs } = graph;
    let count = 0;
    for (const one of graph.lanes[lane]!) {
      if (one === node) continue;
      const free =
        count > 0
          ? ends[count - 1]! + setUpMs(lane, others[count - 1]!, one)
          : setUpMs(lane, -1, one);
      ends[count] = Math.max(supplyHead[one]!, free) + length[one]!;
      others[count++] = one;
    }
    for (let place = count - 1; place >= 0; place--) {
      const one = others[place]!;
      const behind =
        place + 1 < count ? setUpMs(lane, one, others[place + 1]!) + rests[place + 1]! : -Infinity;
      rests[place] = length[one]! + Math.max(supplyTail[one]!, behind);
    }
    return count;
  }

  private offer(node: number, lane: number, place: number, estimate: number): void {
    const best = this.chosen?.estimate ?? Infinity;
    if (estimate > best) return;
    this.ties = estimate < best ? 1 : this.ties + 1;
    if (this.ties === 1 || this.random.chance(1 / this.ties))
      this.chosen = { node, lane, place, estimate };
  }
}

function linksTo(links: Link[], node: number): boolean {
  for (const link of links) if (link.node === node) return true;
  return false;
}
