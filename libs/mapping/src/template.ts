import { didYouMean, InvalidInput, isRecord, show } from '@shiftloop/plant';
import type { MappingFile } from './mapping-file';
import type { Facts } from './message';

/** Undefined for what is absent. Throws `InvalidInput`. */
export type Template = (facts: Facts) => unknown;

/** What a rule's templates may refer to. */
export interface Scope extends Pick<MappingFile, 'tables'> {
  names: string[];
}

/** `$$`, `${any path}` or `$plain.path`. A path may be followed by `|table`, and then by `?`. */
const PLACEHOLDER = /(\$\$|\$\{[^}]*\}|\$\w+(?:\.\w+)*(?:\|\w+)?\??)/;

/** Keys joined by dots. A dot within a key has a backslash before it. */
export function compilePath(path: string, { names }: Scope): Template {
  const keys = path.split(/(?<!\\)\./).map((key) => key.replaceAll('\\.', '.'));
  if (!names.includes(keys[0]!)) refuse(`${show(path)} must begin with one of ${names.join(', ')}`);
  return (facts) =>
    keys.reduce<unknown>(
      (parent, key) =>
        typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
          ? ((parent as Facts)[key] ?? undefined)
          : undefined,
      facts,
    );
}

/** A placeholder that stands alone gives its value as it is, and among other text it gives text. */
export function compileTemplate(template: unknown, scope: Scope): Template {
  if (Array.isArray(template)) {
    const items = template.map((item) => compileTemplate(item, scope));
    return (facts) => items.map((item) => item(facts));
  }
  if (isRecord(template)) {
    const fields = Object.entries(template).map(
      ([key, value]) => [key, compileTemplate(value, scope)] as const,
    );
    return (facts) => Object.fromEntries(fields.map(([key, field]) => [key, field(facts)]));
  }
  if (typeof template !== 'string') return () => template;

  const parts = template.split(PLACEHOLDER).flatMap((part, index): Template[] => {
    if (index % 2 === 1) return [compilePlaceholder(part, scope)];
    if (part.includes('$'))
      refuse(`in ${show(template)}, a $ must begin a placeholder or be doubled`);
    return part === '' ? [] : [() => part];
  });
  if (parts.length === 1) return parts[0]!;
  return (facts) => parts.map((part) => textOf(part(facts) ?? '')).join('');
}

function compilePlaceholder(placeholder: string, scope: Scope): Template {
  if (placeholder === '$$') return () => '$';
  const inner = placeholder.replace(/^\$\{?|\}$/g, '');
  const isOptional = inner.endsWith('?');
  const [path = '', table] = inner.replace(/\?$/, '').split('|');
  const find = compilePath(path, scope);
  const translate = table === undefined ? undefined : compileLookUp(table, scope);
  return (facts) => {
    const found = find(facts);
    if (found === undefined) return isOptional ? undefined : refuse(`the message has no ${path}`);
    return translate ? translate(textOf(found)) : found;
  };
}

function compileLookUp(name: string, { tables }: Scope): (key: string) => unknown {
  if (!Object.hasOwn(tables, name))
    refuse(`there is no table ${show(name)}${didYouMean(name, Object.keys(tables))}`);
  const entries = new Map(Object.entries(tables[name]!));
  return (key) => entries.get(key) ?? refuse(`the table ${show(name)} has no ${show(key)}`);
}

export function textOf(value: unknown): string {
  // Its last digits were lost when it was read, so two ids could become one.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    refuse(`${value} has too many digits for a number: have it sent as text`);
  return typeof value === 'object'
    ? refuse(`${show(value)} cannot stand for text`)
    : `${value as string}`;
}

export function refuse(problem: string): never {
  throw new InvalidInput([problem]);
}
