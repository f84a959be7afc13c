import { HOUR, show, tidy } from '@shiftloop/plant';
import { BadValue } from '../../values/bad-value';
import type { Reader } from '../reader';
import { type Kind, SPAN_FIELDS, spanOf } from './kind';

export const production: Kind = {
  fields: [
    'operation',
    'material',
    'worker',
    'machine',
    'quantity',
    'scrap',
    ...SPAN_FIELDS,
    'time',
  ],
  read(reader) {
    const { table } = reader;
    table.require('operation', 'material');
    table.require('quantity');
    table.require('time', 'to', 'toTime', 'date', 'from', 'fromTime');
    return reader.eachRow(() => {
      const { time, hours } = timeOf(reader);
      const data = {
        operation: table.has('operation') ? reader.id('operation') : operationMaking(reader),
        quantity: reader.number('quantity'),
        scrap: reader.isBlank('scrap') ? undefined : reader.number('scrap'),
        worker: reader.isBlank('worker') ? undefined : reader.id('worker'),
        machine: reader.isBlank('machine') ? undefined : reader.id('machine'),
        hours,
      };
      return [{ type: 'production.reported', time, data }];
    });
  },
};

/** Work is reported when it ends. */
function timeOf(reader: Reader): { time: number; hours?: number } {
  const stated = reader.isBlank('duration') ? undefined : tidy(reader.duration('hours') / HOUR);
  if (reader.isBlank('from') && reader.isBlank('fromTime'))
    return { time: reader.endOf(reader.moment('time', 'to', 'toTime', 'date')), hours: stated };
  const { start, to } = spanOf(reader, 'hours');
  return to === undefined
    ? { time: reader.endOf(start) }
    : { time: to, hours: stated ?? (start.dateOnly ? undefined : tidy((to - start.time) / HOUR)) };
}

function operationMaking(reader: Reader): string {
  const { plant, ids } = reader.context;
  return reader.value('material', '', (cell) => {
    if (!ids.isKnown('material', String(cell))) return reader.resolve('operation', cell);
    const material = reader.resolve('material', cell);
    const makers = plant.operations.filter(({ outputs }) => Object.hasOwn(outputs, material));
    if (makers.length > 1)
      throw new BadValue(`several operations make ${show(material)}: give --map operation=COLUMN`);
    return makers[0]?.id ?? reader.resolve('operation', material);
  });
}
