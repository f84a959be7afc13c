import type { Period } from '../calendar/calendar';
import { Field, Optional } from '../schema/field';
import {
  amount,
  explanation,
  flag,
  identifier,
  instant,
  integer,
  listOf,
  oneOf,
  shape,
} from '../schema/kinds';
import { formatInstant } from '../time/instant';

export class PeriodView {
  @Field(identifier) shift!: string;
  @Field(instant) from!: string;
  @Field(instant) to!: string;
}

export function viewPeriod({ shift, from, to }: Period): PeriodView {
  return { shift, from: formatInstant(from), to: formatInstant(to) };
}

export class ExpectedProduction {
  @Field(identifier) operation!: string;
  @Field(amount) hours!: number;
  @Field(amount) quantity!: number;
}

export class ExpectedTraining {
  @Field(identifier) worker!: string;
  @Field(identifier) skill!: string;
  @Field(amount) hours!: number;
}

export class ExpectedBatch {
  @Field(identifier) machine!: string;
  @Field(identifier) operation!: string;
  @Field(amount) size!: number;
  @Field(instant) to!: string;
  @Field(flag, 'Not a new batch: a finished one waits in its machine') hold!: boolean;
}

export class ExpectedJob {
  @Field(identifier) job!: string;
  @Field(amount) hours!: number;
}

export class ExpectedPurchase {
  @Field(identifier) material!: string;
  @Field(amount) quantity!: number;
  @Field(instant) arrives!: string;
}

export class ExpectedRun {
  @Field(identifier) machine!: string;
  @Field(identifier) operation!: string;
  @Field(amount) hours!: number;
}

export class ExpectedWork {
  @Field(identifier) worker!: string;
  @Optional(identifier, 'Missing for work that needs none') skill?: string;
  @Field(amount) hours!: number;
}

/** Lists have an entry for each period of the horizon, the current one first. */
export class StockCourse {
  @Field(identifier) material!: string;
  @Field(listOf(amount), 'At its end') stock!: number[];
  @Field(listOf(amount), 'At its end') backlog!: number[];
  @Field(listOf(amount)) shipped!: number[];
}

/** What a plan expects of a later period. Nothing in it is issued. */
export class OutlookPeriod extends PeriodView {
  @Field(listOf(shape(ExpectedProduction))) production!: ExpectedProduction[];
  @Field(listOf(shape(ExpectedWork))) work!: ExpectedWork[];
  @Field(listOf(shape(ExpectedRun))) runs!: ExpectedRun[];
  @Field(listOf(shape(ExpectedTraining))) training!: ExpectedTraining[];
  @Field(listOf(shape(ExpectedBatch)), 'Those that start in it') batches!: ExpectedBatch[];
  @Field(listOf(shape(ExpectedJob)), 'Those that start in it') jobs!: ExpectedJob[];
  @Optional(listOf(shape(ExpectedPurchase)), 'Those to be placed in it')
  purchases?: ExpectedPurchase[];
}

export const LIMITS = ['skill', 'machine', 'material', 'hours', 'operation', 'cost'] as const;

/** Demand that a plan leaves unmet, from the end of one period on. */
export class Shortfall extends PeriodView {
  @Field(identifier) material!: string;
  @Field(amount, 'Missing at the end of this period') quantity!: number;
  @Field(integer(1), 'Periods in a row that end short') periods!: number;
  @Field(oneOf(LIMITS), 'What is used up in this period') limit!: (typeof LIMITS)[number];
  @Field(
    listOf(oneOf(LIMITS)),
    'With the others that are used up too, and have to be lifted with it',
  )
  limits!: (typeof LIMITS)[number][];
  @Optional(identifier) skill?: string;
  @Optional(listOf(identifier)) machines?: string[];
  @Optional(identifier) input?: string;
  @Field(explanation) reason!: string;
  @Field(explanation, 'What would help') remedy!: string;
}
