import { createParamDecorator, type ExecutionContext, Param } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import { fieldsOf, kinds, parse, type Shape } from '@shiftloop/plant';
import { UnknownPlant } from '@shiftloop/store';
import type { FastifyRequest } from 'fastify';

/** The route's plant id. One that no plant can have never reaches the database. */
export function PlantId(): ParameterDecorator {
  return Param('id', {
    transform(id: string): string {
      if (kinds.identifier.complaint(id)) throw new UnknownPlant(id);
      return id;
    },
  });
}

/** The query string, validated against a class and described by it. */
export function QueryOf(shape: Shape): ParameterDecorator {
  const defaults = new shape() as Record<string, unknown>;
  const documentation = [...fieldsOf(shape)].map(([name, { kind, description }]) =>
    ApiQuery({
      name,
      description,
      required: false,
      schema: {
        ...kind.schema,
        ...(kind.element && { items: kind.element.schema }),
        default: defaults[name],
      },
    }),
  );
  const read = (_: unknown, context: ExecutionContext): object => {
    const query = context.switchToHttp().getRequest<FastifyRequest>().query as Record<
      string,
      unknown
    >;
    const typed = Object.entries(query).map(([name, value]) => [
      name,
      fromText(fieldsOf(shape).get(name)?.kind, value),
    ]);
    return parse(shape, Object.fromEntries(typed), { path: 'query', unknownKeys: 'refuse' });
  };
  const inject = createParamDecorator(read)();
  return (target, method, index) => {
    inject(target, method, index);
    for (const document of documentation)
      document(target, method!, Object.getOwnPropertyDescriptor(target, method!)!);
  };
}

function fromText(kind: kinds.Kind | undefined, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (value === '') return undefined;
  if (kind?.schema.type === 'array') return [value];
  if (kind?.schema.type === 'boolean' && /^(true|false)$/.test(value)) return value === 'true';
  if (['integer', 'number'].includes(String(kind?.schema.type)) && /^-?\d+(\.\d+)?$/.test(value))
    return Number(value);
  // An unescaped "+" in an offset arrives as a space.
  return kind === kinds.instant ? value.replace(/ (?=\d\d:?\d\d$)/, '+') : value;
}
