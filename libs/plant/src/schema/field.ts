import { ensure } from '../collections';
import type { Kind, Shape } from './kinds';

export interface FieldRule {
  kind: Kind;
  optional: boolean;
  description?: string;
}

const rulesByClass = new Map<unknown, Map<string, FieldRule>>();

/** A field that is always present: given, or filled by its initializer. */
export function Field(kind: Kind, description?: string): PropertyDecorator {
  return declare({ kind, optional: false, description });
}

export function Optional(kind: Kind, description?: string): PropertyDecorator {
  return declare({ kind, optional: true, description });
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
