import { catalogueOf, reaches, SkillDefinition } from '@shiftloop/plant';
import { plain, textOf } from '../../read/sheet';
import type { Fact, Reader } from '../reader';
import { MissingColumn, type Source } from '../table';
import { formatEnd, isWithdrawn, type Kind } from './kind';
import { scaleOf } from './skill-scales';

/** Columns of a matrix that describe the person. */
const NOT_A_SKILL =
  'firstname lastname surname team crew shift department dept role position jobtitle area site manager supervisor notes note comment comments remarks email'.split(
    ' ',
  );

/** A list with a row for each certificate, or a matrix with a column for each skill. */
export const skills: Kind = {
  fields: ['worker', 'skill', 'level', 'expires', 'issued', 'date', 'time', 'status'],
  read: (reader) =>
    reader.table.has('skill', 'expires', 'level') ? readList(reader) : readMatrix(reader),
};

function thresholdOf({ context }: Reader, skill: string): number {
  return (catalogueOf(context.plant).skills.get(skill) ?? new SkillDefinition()).threshold;
}

function timeOf(reader: Reader): number | undefined {
  if ((['issued', 'date', 'time'] as const).some((field) => !reader.isBlank(field)))
    return reader.moment('issued', 'date', 'time').time;
  reader.context.notes.add(
    'skills without a date count from the import on; for a backtest, date them with --set issued=DATE',
  );
  return undefined;
}

function standing(
  reader: Reader,
  data: { worker: string; skill: string; level?: number; expires?: string },
): Omit<Fact, 'place'> {
  const { worker, skill, level } = data;
  const certifies = level === undefined || reaches(level, thresholdOf(reader, skill));
  return certifies
    ? { type: 'certification.granted', time: timeOf(reader), data }
    : { type: 'skill.assessed', time: timeOf(reader), data: { worker, skill, level } };
}

function readList(reader: Reader): Fact[] {
  reader.table.require('worker');
  reader.table.require('skill');
  const scale = reader.table.has('level') ? scaleOf(reader, reader.cellsOf(['level'])) : undefined;
  return reader.eachRow(() => {
    const [worker, skill] = [reader.id('worker'), reader.id('skill')];
    const level =
      scale && !reader.isBlank('level')
        ? reader.value('level', 0, (cell) => scale(cell, thresholdOf(reader, skill)))
        : undefined;
    const lasts =
      reader.isBlank('expires') ||
      ['never', 'unlimited', 'permanent'].includes(plain(reader.cell('expires')));
    const expires = lasts ? undefined : formatEnd(reader.endOf(reader.moment('expires')));
    // An expired certificate is still a fact, and its date says the rest.
    const withdrawn =
      !(expires && plain(reader.cell('status')) === 'expired') && isWithdrawn(reader);
    return [{ ...standing(reader, { worker, skill, level, expires }), withdrawn }];
  });
}

function readMatrix(reader: Reader): Fact[] {
  const { table, context } = reader;
  table.assumeFirstColumn('worker');
  const nameOf = ({ column }: Source): string => textOf(table.header[column!]!);
  const columns = table
    .otherColumns()
    .filter(
      (source) =>
        context.ids.isKnown('skill', nameOf(source)) ||
        !NOT_A_SKILL.includes(plain(nameOf(source))),
    );
  if (columns.length === 0)
    throw new MissingColumn([
      'no column for skill, and none for each skill: give --map skill=COLUMN',
    ]);
  reader.numberColumns = columns;
  const scale = scaleOf(reader, reader.cellsOf(columns));
  const named = columns.map((source) => ({
    source,
    skill: reader.resolve('skill', nameOf(source)),
  }));

  return reader.eachRow(() => {
    const worker = reader.id('worker');
    return named.flatMap(({ source, skill }) => {
      const level = reader.isBlank(source)
        ? 0
        : reader.value(source, 0, (cell) => scale(cell, thresholdOf(reader, skill)));
      return level > 0 ? [standing(reader, { worker, skill, level })] : [];
    });
  });
}
