import { applyDecorators } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import { type JsonSchema, SchemaCollection, type Shape } from '@shiftloop/plant';
import { Problem } from './problem.filter';

/** The OpenAPI components, filled as routes refer to classes. */
export const components = new SchemaCollection('#/components/schemas/');

export function Answers(description: string, shape: Shape, status = 200): MethodDecorator {
  return answers(description, components.refer(shape), status);
}

export function AnswersPage(description: string, item: Shape): MethodDecorator {
  const properties = {
    items: { type: 'array', items: components.refer(item) },
    nextCursor: { type: 'string', nullable: true, description: 'Null on the last page' },
  };
  return answers(
    description,
    { type: 'object', required: ['items', 'nextCursor'], properties },
    200,
  );
}

function answers(description: string, schema: JsonSchema, status: number): MethodDecorator {
  const problem = { 'application/problem+json': { schema: components.refer(Problem) } };
  return applyDecorators(
    ApiResponse({ status, description, schema }),
    ApiResponse({ status: 'default', description: 'A problem document', content: problem }),
  );
}
