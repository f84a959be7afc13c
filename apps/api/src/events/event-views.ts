import {
  Envelope,
  type EventType,
  Field,
  INPUT_EVENTS,
  type JsonSchema,
  kinds,
  Optional,
  OWN_TYPES,
} from '@shiftloop/plant';
import { OrderedPageQuery } from '../http/paging';
import { components } from '../http/schemas';

const { integer, listOf, oneOf, shape } = kinds;

export class Rejection {
  @Field(integer(0), 'Counts the events of the request from 0') index!: number;
  @Field(kinds.explanation) reason!: string;
}

export class EventReceipt {
  @Field(integer(0)) accepted!: number;
  @Field(integer(0)) duplicates!: number;
  @Field(listOf(shape(Rejection)), 'Each is kept as a dead letter') rejected!: Rejection[];
  @Field(integer(0), 'The head of the log') position!: number;
}

export class EventQuery extends OrderedPageQuery {
  @Optional(oneOf([...Object.keys(INPUT_EVENTS), ...OWN_TYPES])) type?: EventType;
  @Optional(kinds.flag, 'Of a plan, give only id, revision, status and objective') brief?: boolean;
}

/** One input event or a list of them, with the `data` that goes with each `type`. */
export function inputEventsSchema(): JsonSchema {
  components.schemas.InputEvent = {
    allOf: [components.refer(Envelope)],
    oneOf: Object.entries(INPUT_EVENTS).map(([type, data]) => ({
      title: type,
      type: 'object',
      properties: { type: { type: 'string', enum: [type] }, data: components.refer(data) },
    })),
  };
  const event = { $ref: '#/components/schemas/InputEvent' };
  return { oneOf: [event, { type: 'array', items: event }] };
}
