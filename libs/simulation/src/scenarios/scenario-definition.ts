import { Field, kinds, Optional } from '@shiftloop/plant';

const {
  amount,
  anyObject,
  flag,
  fraction,
  identifier,
  integer,
  listOf,
  number,
  oneOf,
  prose,
  shape,
} = kinds;

const shiftNumber = number(0, 100_000);

/** Shifts, or their steps, are counted from 0 at the plant's start. A fraction is a time within one. */
export class ShiftRange {
  @Field(shiftNumber) fromShift: number = 0;
  @Optional(shiftNumber, 'The first shift that is no longer affected') untilShift?: number;
  @Field(integer(0, 100_000), 'Each seed puts it off by up to this many shifts') spread: number = 0;
}

export class DemandStream extends ShiftRange {
  @Field(identifier) material!: string;
  @Field(amount, 'In a shift. It replaces earlier entries for the material') mean!: number;
  @Field(flag, 'It shows in the forecast only once it has begun') hidden: boolean = false;
}

export const NOTICES = ['none', 'half', 'full'] as const;

/** By default one spell that fills its range. */
export class Spells extends ShiftRange {
  @Optional(fraction, 'Random spells instead: that one begins in a shift of the range')
  chancePerShift?: number;
  @Field(number(1, 100_000), 'The mean length of a random spell') meanShifts: number = 1;
}

export class ScenarioAbsence extends Spells {
  @Field(listOf(identifier, 1)) workers!: string[];
  @Field(oneOf(NOTICES), '`half`: half of the lost hours are announced')
  notice: (typeof NOTICES)[number] = 'none';
}

export class ScenarioBreakdown extends Spells {
  @Field(identifier) machine!: string;
  @Field(oneOf(['none', 'full'])) notice: 'none' | 'full' = 'none';
}

/** Something that can strike a machine's batch in each period of its range. */
export class Disturbance extends ShiftRange {
  @Field(identifier) machine!: string;
  @Field(
    oneOf(['breakdown', 'delay', 'yield-loss']),
    'A breakdown lasts until the end of its period',
  )
  kind!: 'breakdown' | 'delay' | 'yield-loss';
  @Field(fraction) probability: number = 1;
  @Field(number(0, 10_000), 'Of a delay') hours: number = 1;
  @Field(fraction, 'Of a yield loss') share: number = 0.2;
}

export class Supply {
  @Field(identifier) material!: string;
  @Field(amount, 'Delivered at the start of each shift') quantity!: number;
}

export class ScenarioYield {
  @Field(identifier) operation!: string;
  @Field(fraction, 'The share of good units, which is reported at the end of each shift')
  mean!: number;
}

export class ScenarioReturns {
  @Field(identifier) material!: string;
  @Field(amount, 'In a shift, with the noise of demand') mean!: number;
}

export class ForecastQuality {
  @Field(number(0, 100), 'The forecast is the mean times this') bias: number = 1;
  @Field(fraction, 'Standard deviation, as a share of the mean') noise: number = 0;
  @Field(integer(0, 1000), 'Shifts by which it sees less far than `window`') delay: number = 0;
}

export class ScenarioDefinition {
  @Field(identifier) id!: string;
  @Optional(prose) description?: string;
  @Field(integer(1, 100_000)) shifts: number = 60;
  @Field(listOf(shape(DemandStream))) demand: DemandStream[] = [];
  @Field(fraction, 'Standard deviation, as a share of the mean') demandNoise: number = 0.05;
  @Field(shape(ForecastQuality)) forecast: ForecastQuality = new ForecastQuality();
  @Field(listOf(shape(ScenarioAbsence))) absences: ScenarioAbsence[] = [];
  @Field(listOf(shape(ScenarioBreakdown))) breakdowns: ScenarioBreakdown[] = [];
  @Field(listOf(shape(Disturbance))) disturbances: Disturbance[] = [];
  @Field(flag, 'Begin with the stocks and running batches of the reference schedule')
  startOnReference: boolean = false;
  @Field(listOf(shape(Supply))) supplies: Supply[] = [];
  @Field(listOf(shape(ScenarioYield))) yields: ScenarioYield[] = [];
  @Field(listOf(shape(ScenarioReturns))) returns: ScenarioReturns[] = [];
  @Optional(anyObject, "Replaces keys of the plant's `control`") control?: object;
  @Optional(listOf(identifier, 1), 'Those to compare unless others are asked for')
  policies?: string[];
}

export class ScenarioFile {
  @Field(prose, 'The plant file, relative to this one') plant!: string;
  @Field(listOf(shape(ScenarioDefinition), 1)) scenarios!: ScenarioDefinition[];
}
