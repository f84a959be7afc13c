import { fieldsOf } from './field';
import type { JsonSchema, Kind, Shape } from './kinds';

/** Collects the JSON Schemas of classes, and of all that they refer to, by class name. */
export class SchemaCollection {
  readonly schemas: Record<string, JsonSchema> = {};

  constructor(private readonly prefix: string) {}

  refer(shape: Shape): { $ref: string } {
    this.schemas[shape.name] ??= this.ofShape(shape);
    return { $ref: this.prefix + shape.name };
  }

  private ofShape(shape: Shape): JsonSchema {
    const defaults = new shape() as Record<string, unknown>;
    const properties: Record<string, JsonSchema> = {};
    const required: string[] = [];
    for (const [name, { kind, optional, description }] of fieldsOf(shape)) {
      properties[name] = kind.shape
        ? this.refer(kind.shape)
        : { ...this.ofKind(kind), description, default: defaults[name] };
      if (!optional && defaults[name] === undefined) required.push(name);
    }
    return { type: 'object', properties, ...(required.length > 0 && { required }) };
  }

  private ofKind({ schema, shape, plain, element }: Kind): JsonSchema {
    if (shape) return plain ? { oneOf: [plain.schema, this.refer(shape)] } : this.refer(shape);
    if (schema.oneOf) return { oneOf: (schema.oneOf as Shape[]).map((one) => this.refer(one)) };
    if (!element) return schema;
    const keyword = schema.type === 'array' ? 'items' : 'additionalProperties';
    return { ...schema, [keyword]: this.ofKind(element) };
  }
}
