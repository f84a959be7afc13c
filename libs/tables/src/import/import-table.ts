import {
  addTo,
  decodeEvent,
  fingerprintOf,
  formatInstant,
  type Incoming,
  InvalidInput,
  type PlantDefinition,
  show,
  type WellFormed,
} from '@shiftloop/plant';
import { readSheets } from '../read/read-sheets';
import { plain, type Sheet } from '../read/sheet';
import { Ids, NOUNS } from './ids';
import { absences } from './kinds/absences';
import { forecasts, orders } from './kinds/demand';
import { breakdowns, plannedDowntime } from './kinds/downtime';
import type { Kind } from './kinds/kind';
import { production } from './kinds/production';
import { skills } from './kinds/skills';
import type { ImportKind, Mapping, TableImport } from './mapping';
import { type Context, type Fact, Reader } from './reader';
import { MissingColumn, Table } from './table';

const IMPORT_SOURCE = 'import';

const KINDS: Record<ImportKind, Kind> = {
  absences,
  breakdowns,
  downtime: plannedDowntime,
  orders,
  forecasts,
  production,
  certifications: skills,
  skills,
};

export interface ImportedTable extends Pick<Context, 'ids' | 'workingDays' | 'problems'> {
  /** In order of time. Each `raw.payload` is the CloudEvent as JSON. */
  events: (Incoming & WellFormed)[];
  /** Events of cancelled rows, to be retracted if an earlier import stored them. */
  withdrawn: (Incoming & WellFormed)[];
  notes: string[];
}

export interface ImportTarget {
  plant: PlantDefinition;
  /** Workers who are not in the definition. */
  joined?: string[];
  now: number;
  mostEvents?: number;
}

/** Turns a file into events, and stores nothing. Bad rows are in `problems`; a fault of the whole file throws. */
export async function importTable(
  file: Buffer,
  mapping: Mapping,
  { plant, joined, now, mostEvents = Infinity }: ImportTarget,
): Promise<ImportedTable> {
  const context: Context = {
    plant,
    options: mapping,
    ids: new Ids(plant, joined),
    problems: [],
    notes: new Set(),
    workingDays: new Set(),
  };
  const expected = [
    ...plant.workers,
    ...plant.skills,
    ...plant.machines,
    ...plant.materials,
  ].flatMap((part) => ['name' in part ? part.name! : '', part.id]);
  const sheets = await readSheets(file, {
    ...mapping,
    expected,
    note: (text) => context.notes.add(text),
  });
  const facts = mapping.imports.flatMap((one) => readImport(sheets, one, context));

  if (facts.length > mostEvents)
    throw new InvalidInput([`it gives more than the limit of ${mostEvents} events: split it`]);

  // An id is the content and how often it has come up, so it is the same in any export of the table.
  const occurrences = new Map<string, number>();
  const decoded = facts
    .toSorted(
      (a, b) =>
        Number(a.withdrawn ?? false) - Number(b.withdrawn ?? false) ||
        (a.time ?? -1) - (b.time ?? -1),
    )
    .flatMap(({ type, time, data, announces, withdrawn, place }) => {
      const content = fingerprintOf([type, time, data]);
      addTo(occurrences, content, 1);
      const isDated = time !== undefined && !(announces && time > now);
      const id = `${content}-${occurrences.get(content)}`;
      const event = {
        specversion: '1.0',
        source: IMPORT_SOURCE,
        id,
        type,
        subject: plant.id,
        time: isDated ? formatInstant(time) : undefined,
        data,
      };
      const incoming = decodeEvent(
        { payload: Buffer.from(JSON.stringify(event)) },
        { origin: 'import', id, time: now, plant: plant.id, onlyThisPlant: true },
      );
      if ('event' in incoming) return [{ incoming, withdrawn }];
      context.problems.push(`${place}: ${incoming.reason}`);
      return [];
    });

  const { ids, workingDays, problems, notes } = context;
  const only = (withdrawn: boolean): ImportedTable['events'] =>
    decoded.filter((one) => (one.withdrawn ?? false) === withdrawn).map(({ incoming }) => incoming);
  return {
    events: only(false),
    withdrawn: only(true),
    ids,
    workingDays,
    problems,
    notes: [...notes],
  };
}

export function unknownIdNotes(ids: Ids): string[] {
  return NOUNS.flatMap((noun) => {
    const unknown = ids.unknown(noun);
    const examples = unknown.slice(0, 5).map(show).join(', ') + (unknown.length > 5 ? ', …' : '');
    return unknown.length > 0
      ? [
          `the plant lacks ${unknown.length} ${noun}(s), whose events will wait as anomalies: ${examples}`,
        ]
      : [];
  });
}

function readImport(sheets: Sheet[], one: TableImport, context: Context): Fact[] {
  const chosen =
    one.sheets?.map((name) => sheetNamed(sheets, name)) ??
    sheets.filter(({ rows }) => rows.length > 0);
  const skipped: string[] = [];
  const facts = chosen.flatMap((sheet) => {
    try {
      return KINDS[one.as].read(new Reader(new Table(sheet, KINDS[one.as].fields, one), context));
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      const problems = error.problems.map((problem) =>
        sheet.name === undefined ? problem : `sheet ${show(sheet.name)}: ${problem}`,
      );
      if (!(error instanceof MissingColumn) || one.sheets) throw new InvalidInput(problems);
      skipped.push(...problems);
      return [];
    }
  });
  if (skipped.length === chosen.length)
    throw new InvalidInput(skipped.length > 0 ? skipped : ['the file has no rows']);
  for (const reason of skipped) context.notes.add(`left out ${reason.replace(/ among .*/s, '')}`);
  return facts;
}

function sheetNamed(sheets: Sheet[], name: string): Sheet {
  const sheet =
    sheets.find((one) => one.name === name) ??
    sheets.find((one) => one.name === undefined || plain(one.name) === plain(name));
  if (!sheet)
    throw new InvalidInput([
      `no sheet ${show(name)} among ${sheets.map((one) => show(one.name)).join(', ')}`,
    ]);
  return sheet;
}
