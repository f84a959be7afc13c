import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyze, type Kind, type Settings } from '@shiftloop/analysis';
import { readDocument } from '@shiftloop/plant';

export const examplePath = (name: string) =>
  join(__dirname, '..', '..', 'examples', 'designs', `${name}.yaml`);

/** A model file from the examples, with some keys replaced. */
export const example = (name: string, changes: object = {}): any => ({
  ...(readDocument(readFileSync(examplePath(name))) as object),
  ...changes,
});

/** The result, with its own keys at the top as in the command's JSON. */
export async function study(kind: Kind, model: unknown, settings?: Settings): Promise<any> {
  const { figures, ...rest } = await analyze(kind, model, settings);
  return { ...rest, ...figures };
}

/** Matches what rounds to these digits. */
export const shown = (digits: string) =>
  expect.closeTo(Number(digits), digits.split('.')[1]!.length);

export const named = (rows: any[], name: string) => rows.find((row) => row.name === name);

export function lineOf(repairs: number[], failures: number[], buffers: object[], more = {}) {
  return {
    cycleMinutes: 1,
    machines: repairs.map((repair, index) => ({
      id: `m${index}`,
      mtbfMinutes: 1 / failures[index]!,
      mttrMinutes: 1 / repair,
    })),
    buffers: buffers.map((buffer, index) => ({ after: `m${index}`, ...buffer })),
    ...more,
  };
}

export function stationsOf(rates: number[], buffers: object[], more = {}) {
  return {
    stations: rates.map((ratePerHour, index) => ({ id: `m${index}`, ratePerHour })),
    buffers: buffers.map((buffer, index) => ({ after: `m${index}`, ...buffer })),
    ...more,
  };
}
