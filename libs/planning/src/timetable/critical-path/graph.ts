/** An arc: the later node starts at least `lag` after the earlier one ends. */
export interface Link {
  node: number;
  lag: number;
}

export interface Node {
  /** The lanes that it can take, which are machines or people, with its length on each. */
  choices: { lane: number; ms: number }[];

  due: number;
  before: Link[];
  after: Link[];
}

export type Lanes = number[][];

/**
 * Tasks in lanes, with the arcs of their supply: a flexible job shop. It knows no pauses and no
 * crews, and in return finds all its times in one pass over arrays.
 */
export class Graph {
  readonly laneOf: Int32Array;
  readonly length: Float64Array;
  /** The earliest start, and the longest way from the end to being late. */
  readonly head: Float64Array;
  readonly tail: Float64Array;
  /** The same by supply alone. */
  readonly supplyHead: Float64Array;
  readonly supplyTail: Float64Array;
  readonly previous: Int32Array;
  readonly next: Int32Array;
  /** Each node after all that come before it. */
  readonly order: Int32Array;
  /** The largest lateness of any node. */
  lateness = Infinity;
  private readonly waitsFor: Int32Array;

  constructor(
    readonly nodes: Node[],
    public lanes: Lanes,
    /** Before a node, on a lane whose last node was another, or -1. */
    readonly setUpMs: (lane: number, last: number, node: number) => number,
  ) {
    const [integers, floats] = [
      (): Int32Array => new Int32Array(nodes.length),
      (): Float64Array => new Float64Array(nodes.length),
    ];
    [this.laneOf, this.previous, this.next, this.order, this.waitsFor] = [
      integers(),
      integers(),
      integers(),
      integers(),
      integers(),
    ];
    [this.length, this.head, this.tail, this.supplyHead, this.supplyTail] = [
      floats(),
      floats(),
      floats(),
      floats(),
      floats(),
    ];
    this.reset(lanes);
  }

  reset(lanes: Lanes): void {
    this.lanes = lanes.map((lane) => [...lane]);
    this.lanes.forEach((own, lane) => {
      for (const node of own) this.assign(node, lane);
      this.link(lane);
    });
    this.measure();
  }

  /** `place` counts in the lane without the node. Returns false, and changes nothing, if that would close a circle. */
  move(node: number, lane: number, place: number): boolean {
    const from = this.laneOf[node]!;
    const was = this.shift(node, lane, place);
    if (this.measure()) return true;
    this.shift(node, from, was);
    this.measure();
    return false;
  }

  private shift(node: number, lane: number, place: number): number {
    const from = this.laneOf[node]!;
    const was = this.lanes[from]!.indexOf(node);
    this.lanes[from]!.splice(was, 1);
    this.lanes[lane]!.splice(place, 0, node);
    this.assign(node, lane);
    this.link(from);
    this.link(lane);
    return was;
  }

  private assign(node: number, lane: number): void {
    this.laneOf[node] = lane;
    this.length[node] = this.nodes[node]!.choices.find((choice) => choice.lane === lane)!.ms;
  }

  private link(lane: number): void {
    const own = this.lanes[lane]!;
    for (let place = 0; place < own.length; place++) {
      this.previous[own[place]!] = place > 0 ? own[place - 1]! : -1;
      this.next[own[place]!] = place + 1 < own.length ? own[place + 1]! : -1;
    }
  }

  private measure(): boolean {
    const { nodes, order, waitsFor, previous, next, head, tail, length, laneOf } = this;
    let count = 0;
    for (let node = 0; node < nodes.length; node++) {
      waitsFor[node] = nodes[node]!.before.length + (previous[node]! < 0 ? 0 : 1);
      if (waitsFor[node] === 0) order[count++] = node;
    }
    for (let index = 0; index < count; index++) {
      const node = order[index]!;
      const { before, after } = nodes[node]!;
      let start = 0;
      for (const link of before)
        start = Math.max(start, head[link.node]! + length[link.node]! + link.lag);
      this.supplyHead[node] = start;
      const last = previous[node]!;
      head[node] = Math.max(
        start,
        (last < 0 ? 0 : head[last]! + length[last]!) + this.setUpMs(laneOf[node]!, last, node),
      );
      for (const link of after) if (--waitsFor[link.node]! === 0) order[count++] = link.node;
      if (next[node]! >= 0 && --waitsFor[next[node]!]! === 0) order[count++] = next[node]!;
    }
    if (count < nodes.length) return false;
    this.lateness = -Infinity;
    for (let index = count - 1; index >= 0; index--) {
      const node = order[index]!;
      let rest = -nodes[node]!.due;
      for (const link of nodes[node]!.after)
        rest = Math.max(rest, link.lag + length[link.node]! + tail[link.node]!);
      this.supplyTail[node] = rest;
      const following = next[node]!;
      tail[node] =
        following < 0
          ? rest
          : Math.max(
              rest,
              this.setUpMs(laneOf[node]!, node, following) + length[following]! + tail[following]!,
            );
      this.lateness = Math.max(this.lateness, head[node]! + length[node]! + tail[node]);
    }
    return true;
  }
}
