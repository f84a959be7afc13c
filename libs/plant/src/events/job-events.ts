import { Field, Optional } from '../schema/field';
import { amount, identifier, instant, number } from '../schema/kinds';

/** One-off work, such as maintenance, for one person in one stretch. */
export class JobRequested {
  @Field(identifier, 'The same job again amends it') job!: string;
  @Optional(identifier, 'Without it, anybody may do the work') skill?: string;
  @Optional(identifier, 'It makes nothing meanwhile') machine?: string;
  @Field(number(0.01, 24)) hours!: number;
  @Field(instant, 'The earliest start') from!: string;
  @Field(instant, 'The latest end') to!: string;
  @Field(amount, 'The cost of leaving it undone') missCost: number = 100_000;
}

export class JobEnded {
  @Field(identifier) job!: string;
}
