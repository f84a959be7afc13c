import { eventKeyPart, INPUT_EVENTS } from '../events/event-types';
import { Field, Optional } from '../schema/field';
import { anyObject, identifier, instant, oneOf } from '../schema/kinds';

/** A CloudEvent, or a plain object with as little as `type` and `data`. */
export class Envelope {
  @Optional(oneOf(['1.0']), 'With it, `id` and `source` are required') specversion?: string;
  @Optional(eventKeyPart) id?: string;
  @Optional(eventKeyPart) source?: string;
  @Field(oneOf(Object.keys(INPUT_EVENTS))) type!: string;
  @Optional(identifier, 'The plant') subject?: string;
  @Optional(instant, 'When the fact became true or known; by default when received') time?: string;
  @Field(anyObject) data!: object;
}
