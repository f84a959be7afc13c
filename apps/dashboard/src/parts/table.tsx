import type { ComponentChildren, JSX } from 'preact';
import { usePaging } from './use-paging';

export type Column<T> = [
  heading: string,
  cell: (row: T) => ComponentChildren,
  style?: 'number' | 'nowrap' | 'screen-only',
];

interface Props<T> {
  label: string;
  rows: T[];
  columns: Column<T>[];
  empty: string;
  pageSize?: number;
}

export function Table<T>({ label, rows, columns, empty, pageSize }: Props<T>): JSX.Element {
  const textOf = (row: T): string =>
    [
      JSON.stringify(Object.values(row as object)),
      ...columns.map(([, cell]) => cell(row)).filter((cell) => typeof cell === 'string'),
    ].join(' ');
  const { shown, controls } = usePaging(rows, label, textOf, pageSize);
  if (rows.length === 0) return <p class="muted">{empty}</p>;
  return (
    <>
      {controls}
      <Scroller label={label}>
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map(([heading, , style]) => (
                <th key={heading} scope="col" class={style}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row, index) => (
              <tr key={index}>
                {columns.map(([heading, cell, style]) => (
                  <td key={heading} class={style}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </>
  );
}

/** It takes the focus, so that the keyboard can scroll it. */
export function Scroller({
  label,
  children,
}: {
  label: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="scroll" role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}
