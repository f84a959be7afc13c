import { Field, InvalidInput, kinds, Optional, show } from '@shiftloop/plant';
import type { PageRequest } from '@shiftloop/store';

export class PageQuery {
  @Optional(kinds.identifier, 'The `nextCursor` of the page before') cursor?: string;
  @Field(kinds.integer(1, 1000)) limit: number = 100;
}

export class OrderedPageQuery extends PageQuery {
  @Field(kinds.oneOf(['oldest', 'newest']), 'Which come first') order: 'oldest' | 'newest' =
    'oldest';
}

export interface Page<T> {
  items: T[];
  nextCursor: string | null;
}

/** Asks for one item more than the limit, to learn whether there is another page. */
export function pageRequest({
  cursor,
  limit,
  order,
}: PageQuery & Partial<OrderedPageQuery>): PageRequest {
  const [after] = cursor === undefined ? [] : cursorNumbers(cursor, 1);
  return { after, limit: limit + 1, newestFirst: order === 'newest' };
}

export function cursorNumbers(cursor: string, most: number): number[] {
  const parts = cursor.split('.');
  if (parts.length <= most && parts.every((part) => /^\d{1,15}$/.test(part)))
    return parts.map(Number);
  throw new InvalidInput([`${show(cursor)} is not a cursor of this list`]);
}

export function pageOf<T>(
  found: T[],
  { limit }: PageQuery,
  cursorOf: (item: T) => string | number,
): Page<T> {
  const items = found.slice(0, limit);
  return { items, nextCursor: found.length > limit ? String(cursorOf(items.at(-1)!)) : null };
}

export function mapPage<T, U>({ items, nextCursor }: Page<T>, view: (item: T) => U): Page<U> {
  return { items: items.map(view), nextCursor };
}
