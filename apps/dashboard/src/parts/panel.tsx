import type { ComponentChildren, JSX } from 'preact';
import type { Resource } from '../api/use-resource';
import { Problem } from './problem';

interface Props<T> {
  title: string;
  of: Resource<T>;
  children: (data: T) => ComponentChildren;
}

/** A section for something that has to be loaded. */
export function Panel<T>({ title, of: { data, error }, children }: Props<T>): JSX.Element {
  return (
    <section>
      <h2>{title}</h2>
      {data !== undefined && error !== undefined && <p class="critical">Out of date: {error}</p>}
      {data !== undefined ? (
        children(data)
      ) : error === undefined ? (
        <p class="muted">Loading…</p>
      ) : (
        <Problem text={error} />
      )}
    </section>
  );
}
