import { ensure } from '../collections';
import type { Kind, Shape } from './kinds';

export interface FieldRule {
  kind: Kind;
  optional: boolean;
  /** Set if an earlier release dropped this field as unknown. */
  added?: boolean;
  description?: string;
}

const rulesByClass = new Map<unknown, Map<string, FieldRule>>();
const addedByClass = new Map<Shape, string[]>();

/** A field that is always present: given, or filled by its initializer. */
export function Field(kind: Kind, description?: string): PropertyDecorator {
  return declare({ kind, optional: false, description });
}

export function Optional(kind: Kind, description?: string): PropertyDecorator {
  return declare({ kind, optional: true, description });
}

/** An optional field that came after its event was released. What was dropped then is not refused now. */
export function Added(kind: Kind, description?: string): PropertyDecorator {
  return declare({ kind, optional: true, added: true, description });
}

/** The data as a release without the added fields read it, or undefined if it has none of them. */
export function withoutAdded(shape: Shape, data: object): object | undefined {
  const added = ensure(addedByClass, shape, () =>
    [...fieldsOf(shape)].flatMap(([key, rule]) => (rule.added ? key : [])),
  );
  if (!added.some((key) => key in data)) return undefined;
  return Object.fromEntries(Object.entries(data).filter(([key]) => !added.includes(key)));
}

/** A class's fields, inherited ones first. */
export function fieldsOf(shape: Shape): ReadonlyMap<string, FieldRule> {
  return rulesByClass.get(shape) ?? new Map();
}

function declare(rule: FieldRule): PropertyDecorator {
  return (prototype, property) => {
    const parent = Object.getPrototypeOf(prototype.constructor) as Shape;
    const rules = ensure(rulesByClass, prototype.constructor, () => new Map(fieldsOf(parent)));
    rules.set(String(property), rule);
  };
}
