import { isUtf8 } from 'node:buffer';
import { Field, kinds, Optional } from '@shiftloop/plant';
import type { DeadLetterRow } from '../database/entities';

const { anyObject, identifier, instant, integer, oneOf, prose, text } = kinds;

export class DeadLetterView {
  @Field(integer(1)) id!: number;
  @Optional(identifier, 'If the input named one') plant?: string;
  @Field(prose) origin!: string;
  @Field(prose) reason!: string;
  @Field(instant) receivedAt!: string;
  @Optional(instant, 'When it was resubmitted or dismissed') resolvedAt?: string;
  @Field(oneOf(['utf-8', 'base64']), '`base64` if the bytes are not text') encoding!:
    'utf-8' | 'base64';
  @Field(text(2 ** 30, 0), 'The input as it came') payload!: string;
  @Optional(anyObject, 'The CloudEvents headers of a binary-mode message') attributes?: object;
}

export class DeadLetterMessage extends DeadLetterView {
  @Field(kinds.flag, 'The payload is cut here, and whole over HTTP') truncated!: boolean;
}

export function viewDeadLetter(row: DeadLetterRow): DeadLetterView {
  const encoding = isUtf8(row.payload) ? 'utf-8' : 'base64';
  return {
    id: Number(row.id),
    plant: row.plant ?? undefined,
    origin: row.origin,
    reason: row.reason,
    receivedAt: row.receivedAt.toISOString(),
    resolvedAt: row.resolvedAt?.toISOString(),
    encoding,
    payload: row.payload.toString(encoding),
    attributes: row.attributes === null ? undefined : (JSON.parse(row.attributes) as object),
  };
}
