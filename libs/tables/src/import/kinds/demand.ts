import { DAY, formatInstant, InvalidInput, show, startOf } from '@shiftloop/plant';
import { textOf } from '../../read/sheet';
import { looksLikeDate } from '../../values/dates';
import type { FieldName } from '../headers';
import type { Fact, Moment, Reader } from '../reader';
import type { Source } from '../table';
import { distinguish, isWithdrawn, type Kind } from './kind';

interface Quantity {
  material: string;
  quantity: number;
  at: Moment;
}

/** A row's quantities, from a long table, one with a column for each product, or one with a column for each date. */
function quantitiesOf(reader: Reader, dateFields: [FieldName, ...FieldName[]]): () => Quantity[] {
  const { table } = reader;
  const others = table.otherColumns();
  const days = others.filter(({ column }) => looksLikeDate(table.header[column!]!));
  if (days.length > 0 && !table.has('quantity')) {
    table.assumeFirstColumn('material');
    reader.numberColumns = days;
    return () => {
      const material = reader.id('material');
      return days
        .filter((day) => !reader.isBlank(day))
        .map((day) => ({ material, quantity: reader.number(day), at: reader.headerDay(day) }));
    };
  }
  if (table.has('quantity', 'material') || others.length === 0) {
    table.require('quantity');
    table.require('material');
    table.require(...dateFields);
    return () => [
      {
        material: reader.id('material'),
        quantity: reader.number('quantity'),
        at: reader.moment(...dateFields),
      },
    ];
  }
  if (!table.has(...dateFields) && table.header[0] === null) table.assumeFirstColumn('date');
  table.require(...dateFields);
  reader.numberColumns = others.filter((source) => isProduct(reader, source));
  const products = reader.numberColumns.map((source) => ({
    source,
    material: reader.resolve('material', textOf(table.header[source.column!]!)),
  }));
  return () => {
    const at = reader.moment(...dateFields);
    return products
      .filter(({ source }) => !reader.isBlank(source))
      .map(({ source, material }) => ({ material, quantity: reader.number(source), at }));
  };
}

/** A column of remarks is none, unless the plant has a material of that name. */
function isProduct(reader: Reader, source: Source): boolean {
  const name = textOf(reader.table.header[source.column!]!);
  const filled = reader.cellsOf([source]).filter((cell) => cell !== null);
  if (
    reader.context.ids.isKnown('material', name) ||
    filled.length === 0 ||
    filled.some((cell) => /^[-+(]?[\d.,]/.test(textOf(cell)))
  )
    return true;
  reader.context.notes.add(`left out the column ${show(name)}, which has no numbers`);
  return false;
}

export const orders: Kind = {
  fields: ['order', 'material', 'quantity', 'due', 'known', 'date', 'status'],
  read(reader) {
    const { table, context } = reader;
    const quantities = quantitiesOf(
      reader,
      table.has('due', 'date') || !table.has('known') ? ['due', 'date'] : ['known'],
    );
    // Beside a due date, a plain date is the day of the order.
    const placedOn = table.has('due') && table.has('date') && !table.has('known');
    if (!table.has('known') && !placedOn && context.options.noticeDays === undefined) {
      context.notes.add(
        'no column says when orders were placed, so past ones count as known only when due; --notice-days changes that',
      );
    }
    const facts = reader.eachRow(() => {
      const withdrawn = isWithdrawn(reader);
      return quantities()
        .filter(({ quantity }) => quantity > 0)
        .map(({ material, quantity, at }): Omit<Fact, 'place'> => {
          const due = formatInstant(reader.endOf(at));
          const time =
            placedOn && !reader.isBlank('date')
              ? reader.moment('date').time
              : reader.knownTime(at.time);
          return {
            type: 'order.placed',
            time,
            announces: true,
            withdrawn,
            data: { order: reader.text('order') ?? `${material} ${due}`, material, quantity, due },
          };
        });
    });
    return distinguish(facts, 'order');
  },
};

export const forecasts: Kind = {
  fields: ['material', 'quantity', 'from', 'to', 'date', 'due', 'known'],
  read(reader) {
    const { plant, options } = reader.context;
    const quantities = quantitiesOf(reader, ['from', 'date', 'due']);
    const facts = reader.eachRow(() =>
      quantities().map(({ material, quantity, at }): Omit<Fact, 'place'> => {
        const to = reader.isBlank('to') ? undefined : reader.endOf(reader.moment('to'));
        reader.check(to === undefined || to > at.time, 'to', 'it ends before it starts');
        const isDated = !reader.isBlank('known') || options.noticeDays !== undefined;
        const time = isDated ? reader.knownTime(at.time) : Math.min(at.time, startOf(plant));
        return {
          type: 'demand.forecast',
          time,
          announces: true,
          data: { material, quantity, at, to },
        };
      }),
    );
    const open = facts.filter(({ data }) => data.to === undefined);
    const next =
      open.length > 0
        ? nextPeriod(
            reader,
            open.map(({ data }) => (data.at as Moment).day),
          )
        : Number;
    return facts.map(({ data: { at, to, ...data }, ...fact }) => {
      const { time, day } = at as Moment;
      return {
        ...fact,
        data: {
          ...data,
          from: formatInstant(time),
          to: formatInstant((to as number | undefined) ?? reader.localTime(next(day))),
        },
      };
    });
  },
};

/** How far one date of a forecast reaches, by the spacing of its dates. */
function nextPeriod({ context, table }: Reader, dates: number[]): (day: number) => number {
  const days = [...new Set(dates)].sort((a, b) => a - b);
  const gaps = days.slice(1).map((day, index) => (day - days[index]!) / DAY);
  const named = (['week', 'month'] as const).find((unit) =>
    table.source('date')?.label.toLowerCase().includes(unit),
  );
  const isMonthly = gaps.length > 0 && days.every((day) => new Date(day).getUTCDate() === 1);
  const spaced = isMonthly
    ? 'month'
    : gaps.length > 0 && gaps.every((gap) => gap % 7 === 0)
      ? 'week'
      : gaps.length === 0 || gaps.includes(1)
        ? 'day'
        : undefined;
  const period = context.options.period ?? named ?? spaced;
  if (!period)
    throw new InvalidInput([
      'the dates do not show what span each forecast is for: give --period day, week or month',
    ]);
  if (!context.options.period)
    context.notes.add(`each forecast was read as one ${period}'s; --period changes that`);
  return (day) =>
    period === 'month'
      ? new Date(day).setUTCMonth(new Date(day).getUTCMonth() + 1)
      : day + (period === 'week' ? 7 : 1) * DAY;
}
