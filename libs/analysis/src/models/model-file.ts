import {
  Field,
  groupBy,
  InvalidInput,
  kinds,
  Optional,
  parse,
  referenceCheck,
  type Shape,
  show,
} from '@shiftloop/plant';
import type { Span } from '../engines/search/lattice';
import { Refusal } from '../refusal';
import { counted, listed } from '../wording';

export const places = kinds.integer(0, 100_000);

export class BufferFile {
  @Field(kinds.identifier) after!: string;
  @Optional(places) size?: number;
  @Optional(places) max?: number;
}

export function readModel<T extends object>(shape: Shape<T>, document: unknown): T {
  return parse(shape, document, { unknownKeys: 'refuse' });
}

/** Reports all that are given. */
export function complain(...problems: (string | false)[]): void {
  const found = problems.filter((problem) => problem !== false);
  if (found.length > 0) throw new InvalidInput(found);
}

/** A list of things with ids, of a length that the model can take. */
export function checkList(
  key: string,
  items: { id: string }[],
  fewest: number,
  most: number,
): void {
  if (items.length > most && most > fewest)
    throw new Refusal('oversized', `it has ${items.length} ${key}, and the most is ${most}`);
  const twice = [...groupBy(items, ({ id }) => id)].filter(([, same]) => same.length > 1);
  complain(
    (items.length < fewest || items.length > most) &&
      `${key} must list ${most > fewest ? 'at least ' : ''}${fewest}, not ${items.length}`,
    ...twice.map(([id]) => `${key} lists ${show(id)} twice`),
  );
}

/** The buffer after each machine but the last. */
export function buffersInOrder<T extends { after: string }>(
  machines: { id: string }[],
  buffers: T[],
): T[] {
  const byMachine = groupBy(buffers, ({ after }) => after);
  complain(
    ...referenceCheck('machine', machines)('buffers', [...byMachine.keys()]),
    ...machines.map(({ id }, index) => {
      const [count, wanted] = [byMachine.get(id)?.length ?? 0, index < machines.length - 1 ? 1 : 0];
      if (count === wanted) return false;
      return wanted === 0
        ? `buffers has one after ${show(id)}, which is the last machine`
        : `buffers needs one after ${show(id)}, and has ${count}`;
    }),
  );
  return machines.slice(0, -1).map(({ id }) => byMachine.get(id)![0]!);
}

export function spanOf({ after, size, max }: BufferFile, least: number, usualMax: number): Span {
  const high = size ?? max ?? usualMax;
  complain(
    size !== undefined &&
      max !== undefined &&
      `the buffer after ${show(after)} has both size and max: keep one`,
    high < least && `the buffer after ${show(after)} must hold at least ${least}, not ${high}`,
  );
  return { low: size ?? least, high };
}

export function sizesInWords(buffers: { after: string }[], sizes: readonly number[]): string {
  if (sizes.length > 4) return `the buffers ${listed(sizes.map(String))} places`;
  return listed(
    buffers.map(({ after }, index) =>
      index === 0
        ? `the buffer after ${after} ${counted(sizes[0]!, 'place')}`
        : `the one after ${after} ${sizes[index]}`,
    ),
  );
}
