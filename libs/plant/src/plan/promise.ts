import { Field, Optional } from '../schema/field';
import {
  amount,
  explanation,
  identifier,
  instant,
  integer,
  listOf,
  nullable,
  positiveAmount,
  shape,
} from '../schema/kinds';

export class PromiseRequest {
  @Field(identifier) material!: string;
  @Field(positiveAmount) quantity!: number;
  @Optional(integer(0), '1 is first, and the default is 10') priority?: number;
  @Optional(instant, 'Asks what it would do to other orders, if it were due then') due?: string;
}

export class OrderDelay {
  @Field(identifier) order!: string;
  @Field(
    nullable(amount),
    'Beyond its due time, or its expected one if that is later. Null: it loses its date',
  )
  hours!: number | null;
}

export class PromiseAnswer {
  @Field(
    nullable(instant),
    'The first due time that delays no order of the same or a higher priority; null if there is none',
  )
  earliest!: string | null;
  @Optional(explanation, 'Why there is none') because?: string;
  @Optional(nullable(instant), 'With `due`: when it would be ready') expected?: string | null;
  @Optional(listOf(shape(OrderDelay)), 'With `due`: the orders that it would delay')
  delays?: OrderDelay[];
}
