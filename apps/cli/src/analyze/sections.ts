import { type Analysis, capitalised, figure } from '@shiftloop/analysis';
import { isRecord } from '@shiftloop/plant';
import type { Grid } from '../output/terminal';

export interface Section {
  title: string;
  text?: string;
  grid?: Grid;
}

type Cell = Grid['rows'][number][number];
type Entry = [name: string, value: unknown];

export function precisely(value: number): string {
  return figure(Math.abs(value) < 1e-12 ? 0 : value, 6);
}

/** The tables of any study, in the words of its result's keys. */
export function sectionsOf({ figures, inputs, sensitivity }: Analysis): Section[] {
  const { comparison, ...rest } = figures;
  const entries = Object.entries(rest);
  const isTable = ([, value]: Entry): boolean => Array.isArray(value) && value.every(isRecord);
  const single = entries
    .filter((entry) => !isTable(entry))
    .flatMap(flattened)
    .filter(([, value]) => value !== null);
  return [
    {
      title: 'Figures',
      grid: {
        head: ['Figure', 'Value'],
        rows: single.map(([name, value]) => [inWords(name), cellOf(value)]),
      },
    },
    ...entries.filter(isTable).map(([name, rows]) => ({
      title: inWords(name),
      text: name === 'policies' ? (comparison as string | undefined) : undefined,
      grid: gridOf(rows as object[]),
    })),
    {
      title: 'Inputs',
      grid: gridOf(
        inputs.map(({ interval, ...input }) => ({
          ...input,
          interval: interval?.map((end) => figure(end)).join(' to ') ?? null,
        })),
      ),
    },
    {
      title: 'Within the intervals',
      text: sensitivity?.summary,
      grid: gridOf(sensitivity?.changes ?? []),
    },
  ].filter(({ text, grid }: Section) => text ?? grid);
}

/** Without the columns that are empty. */
function gridOf(rows: object[]): Grid | undefined {
  const records = rows as Record<string, unknown>[];
  const keys = Object.keys(records[0] ?? {}).filter((key) =>
    records.some((row) => row[key] !== null),
  );
  if (keys.length === 0) return undefined;
  return {
    head: keys.map(inWords),
    rows: records.map((row) => keys.map((key) => cellOf(row[key]))),
  };
}

function flattened([name, value]: Entry): Entry[] {
  if (!isRecord(value) || 'mean' in value) return [[name, value]];
  return Object.entries(value).map(([key, inner]) => [`${name}: ${key}`, inner]);
}

function cellOf(value: unknown): Cell {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return value.join(', ');
  if (isRecord(value))
    return `${precisely(value.mean as number)} ± ${figure(value.halfWidth as number, 2)}`;
  return (value ?? undefined) as Cell;
}

function inWords(key: string): string {
  const words = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return capitalised(words.replace(/\bkw\b/, 'in kW').replace('co2 kg', 'kg of CO2'));
}
