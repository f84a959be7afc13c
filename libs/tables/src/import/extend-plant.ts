import { DAY, formatInstant, groupBy, InvalidInput, sumOf, WEEKDAYS } from '@shiftloop/plant';
import { type Document, isSeq, parseDocument } from 'yaml';
import type { ImportedTable } from './import-table';

const THURSDAY = 3;

/** The text of a first plant file, to import into and then extend. */
export function blankPlant(id: string, timeZone: string): string {
  const shifts = [
    { id: 'early', from: '06:00', to: '14:00' },
    { id: 'late', from: '14:00', to: '22:00' },
    { id: 'night', from: '22:00', to: '06:00' },
  ];
  const document = parseDocument(
    '# A draft from an import. Check the shifts, and add costs, rates and the skill that each operation needs.\nid: x',
  );
  document.set('id', id);
  document.set('timeZone', timeZone);
  document.set('start', '2100-01-01');
  document.set('calendar', document.createNode({ shifts }));
  return document.toString();
}

export interface Extension {
  isDraft: boolean;
  asJson: boolean;
  /** Each new skill is a station that needs this many hours in every period. */
  stationHours?: number;
}

/** Adds what an import found to the text of a plant file, and keeps its comments. */
export function extendPlant(
  text: string,
  imported: ImportedTable,
  { isDraft, asJson, stationHours }: Extension,
): string {
  const document = parseDocument(text, { merge: true });
  const { ids } = imported;
  const add = (list: string, items: object[]): void => {
    if (items.length === 0) return;
    if (!document.has(list)) document.set(list, document.createNode([]));
    const sequence = document.get(list);
    if (!isSeq(sequence)) throw new InvalidInput([`${list} is an alias, which cannot be extended`]);
    sequence.flow = false;
    for (const item of items) sequence.add(document.createNode(item, { flow: true }));
  };

  const stations = stationHours === undefined ? [] : ids.unknown('skill');
  const reports = groupBy(
    imported.events.flatMap(({ event }) =>
      event.type === 'production.reported' ? [event.data] : [],
    ),
    ({ operation }) => operation,
  );
  const products = ids.unknown('operation').filter((id) => !ids.isKnown('material', id));
  add(
    'skills',
    ids.unknown('skill').map((id) => ({ id, gainPerHour: 0.02, trainingCost: 1 })),
  );
  add(
    'workers',
    ids.unknown('worker').map((id) => ({ id })),
  );
  add(
    'machines',
    ids.unknown('machine').map((id) => ({ id })),
  );
  add('materials', [
    ...[...new Set([...ids.unknown('material'), ...products])].map((id) => ({ id })),
    ...stations.map((id) => ({
      id,
      holdingCost: 1,
      maxStock: 0,
      regularDemand: { quantity: stationHours },
    })),
  ]);
  add('operations', [
    ...ids.unknown('operation').map((id) => {
      const timed = (reports.get(id) ?? []).filter(({ hours }) => hours);
      const rate = sumOf(timed, ({ quantity }) => quantity) / sumOf(timed, ({ hours }) => hours!);
      const machines = [
        ...new Set((reports.get(id) ?? []).flatMap(({ machine }) => machine ?? [])),
      ];
      return {
        id,
        rate: Number(rate.toPrecision(3)) || 1,
        ...(machines.length > 0 && { machines }),
        outputs: { [id]: 1 },
      };
    }),
    ...stations.map((id) => ({ id, skill: id, rate: 1, outputs: { [id]: 1 } })),
  ]);
  if (isDraft) dateDraft(document, imported);
  return asJson
    ? `${JSON.stringify(document.toJS(), null, 2)}\n`
    : document.toString({ lineWidth: 0 });
}

/** A draft starts with its first event, and an attendance grid shows on which days it works. */
function dateDraft(document: Document, { events, workingDays }: ImportedTable): void {
  const days = [...workingDays].sort((a, b) => a - b);
  const dateOf = (time: number): string => formatInstant(time).slice(0, 10);
  document.set(
    'start',
    dateOf(
      days[0] ??
        events.reduce(
          (first, { event }) => Math.min(first, event.time),
          events[0]?.delivery.time ?? 0,
        ),
    ),
  );
  if (days.length === 0) return;

  const weekdayOf = (day: number): string => WEEKDAYS[(day / DAY + THURSDAY) % 7]!;
  const worked = new Set(days.map(weekdayOf));
  const span = Array.from(
    { length: (days.at(-1)! - days[0]!) / DAY },
    (_, index) => days[0]! + index * DAY,
  );
  const closed = span
    .filter((day) => worked.has(weekdayOf(day)) && !workingDays.has(day))
    .map(dateOf);
  const shift = {
    id: 'day',
    from: '07:00',
    to: '15:00',
    days: WEEKDAYS.filter((day) => worked.has(day)),
  };
  document.setIn(['calendar', 'shifts'], document.createNode([shift], { flow: true }));
  document.setIn(['calendar', 'closed'], document.createNode(closed, { flow: true }));
}
