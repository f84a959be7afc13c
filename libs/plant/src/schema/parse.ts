import { ensure } from '../collections';
import { type FieldRule, fieldsOf } from './field';
import { InvalidInput } from './invalid-input';
import { identifier, type Kind, type Shape, shape } from './kinds';
import { didYouMean, nearest, show } from './wording';

export interface ParseOptions {
  /** How messages name the value itself. */
  path?: string;
  /** `drop` still refuses a key that looks like a misspelling of an absent one. */
  unknownKeys: 'refuse' | 'drop';
}

const MOST_PROBLEMS = 1000;
const kindsByShape = new Map<Shape, Kind>();
const slotsByShape = new Map<Shape, Slot[]>();

/** A field with all that reading it takes, worked out once for its class. */
interface Slot extends FieldRule {
  key: string;
  /** Safe to share, because lists, dictionaries and nested objects are copied as they are read. */
  fallback: unknown;
}

/** Validates raw JSON against a class, and returns plain data with the defaults filled in. */
export function parse<T extends object>(target: Shape<T>, raw: unknown, options: ParseOptions): T {
  const reader = new Reader(options.unknownKeys);
  const parsed = reader.element(
    ensure(kindsByShape, target, () => shape(target)),
    raw,
    options.path ?? '',
  );
  if (reader.problems.length > 0) throw new InvalidInput(reader.problems);
  return parsed as T;
}

function slotsOf(target: Shape): Slot[] {
  return ensure(slotsByShape, target, () => {
    const defaults = new target() as Record<string, unknown>;
    return [...fieldsOf(target)].map(([key, { kind, optional, added }]) => ({
      key,
      kind,
      optional,
      added,
      fallback: defaults[key],
    }));
  });
}

function isValid(kind: Kind, raw: unknown): boolean {
  const reader = new Reader('drop');
  reader.element(kind, raw, '');
  return reader.problems.length === 0;
}

class Reader {
  readonly problems: string[] = [];

  constructor(private readonly unknownKeys: ParseOptions['unknownKeys']) {}

  element(kind: Kind, raw: unknown, path: string): unknown {
    const complaint = kind.complaint(raw);
    if (complaint === undefined) return this.contents(kind, raw, path);
    this.report(`${path || 'the document'} ${complaint}`);
    return undefined;
  }

  private contents({ shape, element }: Kind, raw: unknown, path: string): unknown {
    if (shape && typeof raw === 'object') return this.object(shape, raw as object, path);
    if (!element) return raw;
    if (Array.isArray(raw)) {
      return raw.map((item, index) => this.element(element, item, `${path}[${index}]`));
    }
    // fromEntries defines own properties, so an id of "__proto__" stays data.
    return Object.fromEntries(
      Object.entries(raw as object).map(([id, value]) => {
        this.element(identifier, id, `a key of ${path}`);
        return [id, this.element(element, value, `${path}[${show(id)}]`)];
      }),
    );
  }

  private object(target: Shape, raw: object, path: string): object {
    const fields = fieldsOf(target);
    const at = (key: string): string => (path ? `${path}.${key}` : key);
    for (const key of Object.keys(raw))
      if (!fields.has(key)) this.unknownKey(key, fields, raw, path);

    const parsed: Record<string, unknown> = {};
    for (const { key, kind, optional, added, fallback } of slotsOf(target)) {
      const given = (raw as Record<string, unknown>)[key];
      const value = given === null && kind.schema.nullable ? null : (given ?? fallback);
      if (value === undefined) {
        if (!optional) this.report(`${at(key)} is missing`);
        continue;
      }
      if (added && this.unknownKeys === 'drop' && !isValid(kind, value)) continue;
      const complaint = kind.complaint(value);
      if (complaint !== undefined) this.report(`${at(key)} ${complaint}`);
      else parsed[key] = kind.shape || kind.element ? this.contents(kind, value, at(key)) : value;
    }
    return parsed;
  }

  private unknownKey(
    key: string,
    fields: ReadonlyMap<string, FieldRule>,
    raw: object,
    path: string,
  ): void {
    const known = [...fields.keys()];
    const absent = known.filter((name) => !Object.hasOwn(raw, name) && !fields.get(name)!.added);
    if (this.unknownKeys === 'drop' && nearest(key, absent, 1) === undefined) return;
    const advice = didYouMean(key, known) || `. Known keys: ${known.join(', ')}`;
    this.report(`${path || 'the document'} has an unknown key ${show(key)}${advice}`);
  }

  private report(problem: string): void {
    if (this.problems.push(problem) >= MOST_PROBLEMS) throw new InvalidInput(this.problems);
  }
}
