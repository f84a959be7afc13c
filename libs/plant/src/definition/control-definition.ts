import { Field, Optional } from '../schema/field';
import {
  amount,
  fraction,
  identifier,
  integer,
  listOf,
  number,
  oneOf,
  shape,
} from '../schema/kinds';

export const POLICIES = [
  'resilient',
  'skill-mpc',
  'maintenance-mpc',
  'production-mpc',
  'water-filling',
  'static',
] as const;
export type Policy = (typeof POLICIES)[number];

export const DEFAULT_POLICY: Policy = 'resilient';

export const RESILIENT_PARTS = [
  'cover',
  'long-training',
  'renewal',
  'bias',
  'safety-stock',
  'outage-stock',
  'yield',
  'recovery',
  'returns',
  'work-ahead',
] as const;
export type ResilientPart = (typeof RESILIENT_PARTS)[number];

export class Trainee {
  @Field(identifier) worker!: string;
  @Field(identifier) skill!: string;
}

/** The fixed training plan of the `static` policy. */
export class CrossTrainingDefinition {
  @Field(amount, 'In all, shared evenly among the trainees') hours: number = 40;
  @Field(integer(0, 100_000), "Counted from 0 at the plant's start") fromShift: number = 0;
  @Field(integer(1, 1000), 'Shifts over which it is spread') shifts: number = 5;
  @Optional(listOf(shape(Trainee), 1), 'By default five, for the skills with the fewest holders')
  trainees?: Trainee[];
}

export const TERMINALS = ['none', 'reference', 'reference-linear', 'end-value'] as const;
export type Terminal = (typeof TERMINALS)[number];

export class BatchInCycle {
  @Field(identifier) machine!: string;
  @Field(identifier) operation!: string;
  @Field(amount, 'Counted from the start of the cycle') atHour!: number;
}

export class GivenReferenceBatch extends BatchInCycle {
  @Optional(amount, 'By default the best size') size?: number;
}

export class ReferenceDefinition {
  @Optional(number(0.1, 672), 'By default 24, or 168 if a shift has `days`') cycleHours?: number;
  @Optional(amount, "Overproduction in a step; by default 1% of each product's mean demand")
  margin?: number;
  @Field(number(0.001, 3600)) timeLimitSeconds: number = 120;
  @Optional(listOf(shape(GivenReferenceBatch)), 'Your own schedule, instead of a computed one')
  batches?: GivenReferenceBatch[];
}

export class ControlDefinition {
  // No initializer: a stored plant that names no policy follows the default of the running release.
  @Optional(oneOf(POLICIES), `By default ${DEFAULT_POLICY}`) policy?: Policy;
  @Field(integer(1, 200), 'Periods planned') horizon: number = 10;
  @Field(integer(1, 1000), 'Periods of demand looked at') window: number = 16;
  @Field(amount, 'Price of a certified hour missing after the horizon') gapPrice: number = 25;
  @Field(number(1, 3650), 'Within which `resilient` expects training to pay') paybackDays: number =
    90;
  @Optional(listOf(oneOf(RESILIENT_PARTS)), 'Parts of `resilient` to turn off')
  without?: ResilientPart[];
  @Optional(amount, 'Most production hours in a shift') capacityHours?: number;
  @Field(integer(0, 480), '0: exact hours') roundToMinutes: number = 15;
  @Field(number(0.001, 3600)) timeLimitSeconds: number = 30;
  @Optional(fraction, 'By default 0.001, or 0.01 above 100 workers') optimalityGap?: number;
  @Optional(shape(CrossTrainingDefinition)) crossTraining?: CrossTrainingDefinition;
  @Optional(oneOf(TERMINALS), 'How the end of the horizon is valued; by default `none`')
  terminal?: Terminal;
  @Optional(shape(ReferenceDefinition)) reference?: ReferenceDefinition;
}
