import type { JSX } from 'preact';
import type { Action, Schema } from '../api/client';
import { type Plant, usePlant } from '../frame/plant';
import { number, remarkOn, taskOf } from '../text/wording';
import { type Column, Table } from './table';

export function actionColumns({ time, nameOf }: Plant): Column<Action>[] {
  return [
    [
      'Who',
      (action) => ('worker' in action && action.worker !== undefined ? nameOf(action.worker) : ''),
    ],
    [
      'When',
      (action) => (action.type === 'send' ? time.clock(action.from) : time.span(action)),
      'nowrap',
    ],
    [
      'What',
      (action) => (
        <>
          {taskOf(action)} {'pin' in action && <span class="tag">pinned</span>}
          <div class="muted">{remarkOn(action, time)}</div>
        </>
      ),
    ],
    [
      'Where',
      (action) =>
        'machine' in action ? action.machine : 'supplier' in action ? action.supplier : '',
    ],
    ['Hours', (action) => ('hours' in action ? number(action.hours) : ''), 'number'],
    [
      'Quantity',
      (action) =>
        'quantity' in action
          ? number(action.quantity)
          : 'size' in action
            ? number(action.size)
            : '',
      'number',
    ],
  ];
}

export function Shortfalls({
  label,
  rows,
}: {
  label: string;
  rows: Schema['Shortfall'][];
}): JSX.Element {
  const { time } = usePlant();
  const columns: Column<Schema['Shortfall']>[] = [
    ['Material', ({ material }) => material],
    ['Short by', ({ quantity }) => number(quantity), 'number'],
    ['From', ({ from, shift }) => `${time.short(from)} ${shift}`, 'nowrap'],
    ['Because', ({ reason }) => reason],
    ['What would help', ({ remedy }) => remedy],
  ];
  return (
    <Table
      label={label}
      rows={rows}
      columns={columns}
      pageSize={15}
      empty="All demand within the horizon is met."
    />
  );
}

export function Difference({ difference }: { difference: Schema['PlanDifference'] }): JSX.Element {
  const plant = usePlant();
  const { added, removed, shortfallsAdded, shortfallsEased } = difference;
  const changes = [
    ...removed.map((action) => ({ ...action, change: '− dropped' })),
    ...added.map((action) => ({ ...action, change: '+ new' })),
  ];
  const shortfalls = [
    ['New or larger shortfalls', shortfallsAdded] as const,
    ['Shortfalls that are gone or smaller', shortfallsEased] as const,
  ];
  return (
    <>
      <Table
        label="Changed actions"
        rows={changes}
        columns={[['Change', ({ change }) => change, 'nowrap'], ...actionColumns(plant)]}
        pageSize={15}
        empty="No action of this period changes."
      />
      {shortfalls
        .filter(([, rows]) => rows.length > 0)
        .map(([label, rows]) => (
          <div key={label}>
            <h3>{label}</h3>
            <Shortfalls label={label} rows={rows} />
          </div>
        ))}
    </>
  );
}
