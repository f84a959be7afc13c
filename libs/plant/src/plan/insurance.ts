import { Field, Optional } from '../schema/field';
import { amount, identifier, oneOf, prose } from '../schema/kinds';

/** Training or stock that a plan buys against something that may happen, or lies beyond its horizon. */
export class Insurance {
  @Field(oneOf(['training', 'stock'])) kind!: 'training' | 'stock';
  @Optional(identifier) worker?: string;
  @Optional(identifier) skill?: string;
  @Optional(amount, 'Of training, over the horizon') hours?: number;
  @Optional(identifier) material?: string;
  @Optional(amount, 'In stock at the end of the current period') quantity?: number;
  @Field(prose) against!: string;
  @Field(amount, 'The expected cost that it avoids, as far as the plan prices it') saves!: number;
}

export class Overtime {
  @Field(identifier) worker!: string;
  @Field(amount) hours!: number;
}
