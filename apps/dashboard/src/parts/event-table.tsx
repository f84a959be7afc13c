import type { JSX } from 'preact';
import type { Schema } from '../api/client';
import { usePlant } from '../frame/plant';
import { eventSummary } from '../text/wording';
import { type Column, Table } from './table';

export function EventTable({
  label,
  events,
  empty,
}: {
  label: string;
  events: Schema['EventView'][];
  empty: string;
}): JSX.Element {
  const { time } = usePlant();
  const columns: Column<Schema['EventView']>[] = [
    ['No.', ({ position }) => position, 'number'],
    ['Time', (event) => time.full(event.time), 'nowrap'],
    ['Event', ({ type }) => type, 'nowrap'],
    ['Details', (event) => eventSummary(event, time)],
    ['Source', ({ source }) => source],
    ['Through', ({ origin }) => origin],
  ];
  return <Table label={label} rows={events} columns={columns} pageSize={15} empty={empty} />;
}
