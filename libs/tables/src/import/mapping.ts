import { Field, InvalidInput, kinds, Optional, parse, show } from '@shiftloop/plant';
import type { DateOrder } from '../values/dates';
import type { Decimal } from '../values/numbers';
import { DURATION_UNITS, type DurationUnit } from '../values/times';

const { amount, dictionaryOf, flag, identifier, listOf, oneOf, prose, shape, text } = kinds;

export const IMPORT_KINDS = [
  'absences',
  'breakdowns',
  'downtime',
  'orders',
  'forecasts',
  'production',
  'certifications',
  'skills',
] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

/** What settles things that a file does not say. */
export class ReadingOptions {
  @Optional(identifier, 'Such as windows-1250') encoding?: string;
  @Optional(text(3), 'A character, or `tab`') separator?: string;
  @Optional(oneOf(['point', 'comma'])) decimal?: Decimal;
  @Optional(oneOf(['dmy', 'mdy', 'ymd'])) dateOrder?: DateOrder;
  @Optional(oneOf(Object.keys(DURATION_UNITS))) durationUnit?: DurationUnit;
  @Optional(flag, 'An end given as a date excludes that day') endExclusive?: boolean;
  @Optional(oneOf(['day', 'week', 'month']), 'What one date of a forecast stands for') period?:
    'day' | 'week' | 'month';
  @Optional(amount, 'How long beforehand a row was known, if it does not say') noticeDays?: number;
  @Optional(
    prose,
    'Of a skill matrix: marks, 0-4, iluo, named, level, or pairs such as 1=0.3,2=0.7',
  )
  scale?: string;
  @Optional(prose, 'The marks of an attendance grid that mean absent, such as 0 or S,V')
  absent?: string;
}

/** One kind of event from a file. */
export class TableImport {
  @Field(oneOf(IMPORT_KINDS)) as!: ImportKind;
  @Optional(listOf(identifier), 'By default every sheet that has the columns') sheets?: string[];
  @Field(dictionaryOf(prose), 'A column for a field, or text with {columns} in it') map: Record<
    string,
    string
  > = {};
  @Field(dictionaryOf(prose), 'A constant for a field') set: Record<string, string> = {};
  @Field(listOf(prose), 'Keep only rows with column=a|b, or column!=a|b') where: string[] = [];
}

export class Mapping extends ReadingOptions {
  @Field(listOf(shape(TableImport), 1)) imports!: TableImport[];
}

/** A mapping as flags or query parameters. */
export class MappingFlags extends ReadingOptions {
  @Optional(prose, `One or more of ${IMPORT_KINDS.join(', ')}`) as?: string;
  @Optional(listOf(identifier)) sheet?: string[];
  @Optional(listOf(prose), 'field=column') map?: string[];
  @Optional(listOf(prose), 'field=constant') set?: string[];
  @Optional(listOf(prose), 'column=a|b or column!=a|b') where?: string[];
}

/** Flags outrank a saved mapping, and apply to each of its imports. */
export function mappingOf(
  { as, sheet, map = [], set = [], where = [], ...options }: MappingFlags,
  saved?: unknown,
): Mapping {
  const base =
    saved === undefined
      ? undefined
      : parse(Mapping, saved, { path: 'mapping', unknownKeys: 'refuse' });
  const asked = as?.split(',').map((kind) => kind.trim());
  const imports: Partial<TableImport>[] =
    base?.imports.filter((one) => asked?.includes(one.as) ?? true) ??
    asked?.map((kind) => ({ as: kind as ImportKind })) ??
    [];
  if (imports.length === 0)
    throw new InvalidInput([
      `say what the file holds, with --as ${IMPORT_KINDS.join(', ')}${base ? ' as in the mapping' : ', or give a --mapping'}`,
    ]);

  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const merged = imports.map((one) => ({
    as: one.as,
    sheets: sheet?.length ? sheet : one.sheets,
    map: { ...one.map, ...pairsOf('--map', map) },
    set: { ...one.set, ...pairsOf('--set', set) },
    where: [...(one.where ?? []), ...where],
  }));
  return parse(
    Mapping,
    { ...base, ...Object.fromEntries(given), imports: merged },
    { unknownKeys: 'refuse' },
  );
}

function pairsOf(flagName: string, pairs: string[]): Record<string, string> {
  const entries = pairs.map((pair): [string, string] => {
    const split = pair.indexOf('=');
    if (split < 1) throw new InvalidInput([`${flagName} takes field=value, not ${show(pair)}`]);
    return [pair.slice(0, split).trim(), pair.slice(split + 1).trim()];
  });
  return Object.fromEntries(entries);
}
