/** What a level cannot hold, or a broker may hang up for, and the sign that escapes it. */
const UNFIT = /[%/+#\p{Cc}\p{Noncharacter_Code_Point}]/gu;

/** Shiftloop's own topics, which are `PREFIX/PLANT/KIND`. */
export class OwnTopics {
  constructor(private readonly prefix: string) {}

  get eventsFilter(): string {
    return `${this.prefix}/+/events`;
  }

  /** A dead letter may name no plant, and then its topic has no such level. */
  outputOf(kind: OutputKind, plant: string | null): string {
    const levels = plant === null ? [kind] : [plant.replace(UNFIT, encodeURIComponent), kind];
    return [this.prefix, ...levels].join('/');
  }

  isOutput(topic: string): boolean {
    return /^([^/]*\/)?(actions|dead-letters)$/.test(this.restOf(topic));
  }

  /** Undefined unless it is a plant's topic for events. */
  plantOf(topic: string): string | undefined {
    const level = /^([^/]*)\/events$/.exec(this.restOf(topic))?.[1];
    try {
      return level && decodeURIComponent(level);
    } catch {
      // A % that escapes nothing stands for itself.
      return level;
    }
  }

  private restOf(topic: string): string {
    return topic.startsWith(`${this.prefix}/`) ? topic.slice(this.prefix.length + 1) : '';
  }
}

export type OutputKind = 'actions' | 'dead-letters';

/** Filters that cover the given ones, of which no two fit one topic: a broker may send a copy for each. */
export function withoutOverlap(filters: string[]): string[] {
  const apart: string[] = [];
  for (let filter of filters) {
    for (let index = 0; index < apart.length; index++) {
      const wider = joined(filter, apart[index]!);
      if (wider === undefined) continue;
      apart.splice(index, 1);
      [filter, index] = [wider, -1];
    }
    apart.push(filter);
  }
  return apart;
}

/** The narrowest filter that covers both, if some topic fits both. */
function joined(one: string, other: string): string | undefined {
  // A wildcard in the first level fits no topic that begins with $.
  if (one.startsWith('$') !== other.startsWith('$')) return undefined;
  const [ones, others] = [one.split('/'), other.split('/')];
  const levels: string[] = [];
  for (let index = 0; index < Math.max(ones.length, others.length); index++) {
    const pair = [ones[index], others[index]];
    if (pair.includes('#')) return [...levels, '#'].join('/');
    if (pair.includes(undefined) || (pair[0] !== pair[1] && !pair.includes('+'))) return undefined;
    levels.push(pair[0] === pair[1] ? pair[0]! : '+');
  }
  return levels.join('/');
}
