import { Field, Optional } from '../schema/field';
import { amount, fraction, identifier, number } from '../schema/kinds';

export class BatchStarted {
  @Field(identifier) machine!: string;
  @Field(identifier) operation!: string;
  @Field(amount) size!: number;
}

export class BatchDelayed {
  @Field(identifier) machine!: string;
  @Field(number(0, 10_000), 'On top of earlier delays') hours!: number;
}

export class BatchYieldLost {
  @Field(identifier) machine!: string;
  @Field(fraction, 'Of what is still in the machine') share!: number;
}

export class BatchCompleted {
  @Field(identifier) machine!: string;
  @Optional(amount, 'The size that came out; by default as expected') size?: number;
}
