import { formatInstant, groupBy, show } from '@shiftloop/plant';
import type { Fact, Reader } from '../reader';
import { distinguish, isWithdrawn, type Kind, SPAN_FIELDS, spanOf } from './kind';

function requireColumns({ table }: Reader): void {
  table.require('from', 'date', 'fromTime');
  table.require('to', 'toTime', 'duration');
  table.require('machine');
}

export const breakdowns: Kind = {
  fields: ['machine', ...SPAN_FIELDS, 'reason'],
  read(reader) {
    requireColumns(reader);
    const stops = reader.eachRow(() => {
      const machine = reader.id('machine');
      const { start, to } = spanOf(reader);
      if (to === undefined)
        reader.context.notes.add(
          `a stop of ${show(machine)} has no end, so the machine stays down from then on`,
        );
      return [
        {
          type: 'machine.failed',
          time: start.time,
          data: { machine, reason: reader.text('reason'), until: to ?? Infinity },
        },
      ];
    });
    return [...groupBy(stops, ({ data }) => data.machine).values()].flatMap((own) =>
      withRepairs(reader, own),
    );
  },
};

/** One machine's stops. Those that overlap get ids, so that it stays down until the last has ended. */
function withRepairs({ context }: Reader, stops: Fact[]): Fact[] {
  const inOrder = stops.toSorted((a, b) => a.time! - b.time!);
  let downUntil = -Infinity;
  return inOrder.flatMap(({ data: { until, machine, reason }, time, ...stop }, index): Fact[] => {
    const end = until as number;
    const overlaps = time! < downUntil || (inOrder[index + 1]?.time ?? Infinity) < end;
    const twins = overlaps
      ? inOrder.slice(0, index).filter((other) => other.time === time).length
      : 0;
    const breakdown = overlaps ? `${formatInstant(time!)} #${twins + 1}` : undefined;
    downUntil = Math.max(downUntil, end);
    if (overlaps)
      context.notes.add(
        "some of a machine's stops overlap, and the time that they share counts once",
      );
    const failure: Fact = { ...stop, time, data: { machine, breakdown, reason } };
    return end === Infinity
      ? [failure]
      : [failure, { ...stop, type: 'machine.repaired', time: end, data: { machine, breakdown } }];
  });
}

export const plannedDowntime: Kind = {
  fields: ['machine', ...SPAN_FIELDS, 'known', 'status'],
  read(reader) {
    requireColumns(reader);
    const facts = reader.eachRow(() => {
      const machine = reader.id('machine');
      const { start, to = start.time } = spanOf(reader);
      reader.check(
        to > start.time,
        reader.table.has('to') ? 'to' : 'duration',
        'planned downtime needs an end after its start',
      );
      const from = formatInstant(start.time);
      const data = { downtime: `${machine} ${from}`, machine, from, to: formatInstant(to) };
      return [
        {
          type: 'downtime.planned',
          time: reader.knownTime(start.time),
          announces: true,
          withdrawn: isWithdrawn(reader),
          data,
        },
      ];
    });
    return distinguish(facts, 'downtime');
  },
};
