import { Field, kinds, Optional } from '@shiftloop/plant';

const { flag, identifier, instant, integer, oneOf } = kinds;

export class PlantSummary {
  @Field(identifier) id!: string;
  @Field(integer(0), 'The head of its log') position!: number;
  @Field(flag, 'False if events have come from Kafka, but no definition yet') defined!: boolean;
}

export class DefinitionReceipt {
  @Field(identifier) id!: string;
  @Field(oneOf(['created', 'changed', 'unchanged'])) outcome!: string;
  @Field(integer(1)) position!: number;
}

export class StateQuery {
  @Optional(instant, 'By default now') at?: string;
  @Optional(integer(0), 'Use only the events up to this log position') position?: number;
}
