import { Field, INPUT_EVENTS, kinds, Optional } from '@shiftloop/plant';

const { anyObject, dictionaryOf, flag, listOf, oneOf, shape, text, timeZone } = kinds;

const template = text(1000);

export class EventTemplate {
  @Field(oneOf(Object.keys(INPUT_EVENTS))) type!: string;
  @Optional(template, "The plant; on Kafka by default the record's key") subject?: string;
  @Optional(template) time?: string;
  @Optional(template) source?: string;
  @Optional(template) id?: string;
  @Field(anyObject) data!: Record<string, unknown>;
}

export class RuleDefinition {
  @Optional(text(249), 'A topic') kafka?: string;
  @Optional(text(1000), 'A topic filter, in which +name names a level') mqtt?: string;
  @Field(anyObject, 'Paths, each with the value or values that it must have')
  when: Record<string, unknown> = {};
  @Optional(template, 'Of the messages with the same signal, only changes count') signal?: string;
  @Optional(shape(EventTemplate)) event?: EventTemplate;
  @Optional(flag, 'Such messages are known, and stand for no event') ignore?: boolean;
}

export class MappingFile {
  @Optional(timeZone, 'For times without an offset') timeZone?: string;
  @Field(dictionaryOf(anyObject), "The sender's values, each with ours")
  tables: Record<string, Record<string, unknown>> = {};
  @Field(listOf(shape(RuleDefinition), 1)) rules!: RuleDefinition[];
}
