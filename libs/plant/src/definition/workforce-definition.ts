import { Added, Field, Optional } from '../schema/field';
import {
  amount,
  dictionaryOf,
  flag,
  fraction,
  identifier,
  integer,
  listOf,
  number,
  shape,
} from '../schema/kinds';

export class SkillDefinition {
  @Field(identifier) id!: string;
  @Field(number(0.001, 1), 'The level from which a worker is certified') threshold: number = 0.6;
  @Field(fraction, 'Level gained in an hour of training') gainPerHour: number = 0;
  @Field(fraction, 'Level gained in an hour of work') practiceGainPerHour: number = 0;
  @Field(fraction, 'Share of the level lost in each shift') decayPerShift: number = 0;
  @Optional(amount, 'Most training hours in a shift, over all workers')
  trainingHoursPerShift?: number;
  @Field(amount, 'Cost of an hour of training') trainingCost: number = 0;
  @Optional(integer(1, 36_500), 'Days until a new certificate expires') validDays?: number;
  @Field(flag, 'Training alone never certifies') signOff: boolean = false;
}

/** Work beyond a worker's `hoursPerShift`, or in the shift straight after their own. */
export class OvertimeDefinition {
  @Field(amount, 'Of an hour') cost!: number;
  @Field(number(0, 24), 'For each worker') hoursPerShift: number = 2;
  @Field(number(0, 168), 'For each worker, from Monday') hoursPerWeek: number = 8;
}

/** Limits that hold whatever the rota and the orders. */
export class WorkingTime {
  @Optional(number(0, 72), 'Between two stretches of work') restHours?: number;
  @Optional(number(0, 25)) hoursPerDay?: number;
  @Optional(number(0, 168), 'From Monday') hoursPerWeek?: number;
}

/** When a worker works. With neither a crew nor shifts: every shift. */
export class WorkPattern {
  @Optional(identifier) name?: string;
  @Optional(identifier) crew?: string;
  @Optional(listOf(identifier)) shifts?: string[];
  @Optional(number(0, 25)) hoursPerShift?: number;
  @Optional(number(0, 168), "Instead of the plant's; 0 for none") overtimeHoursPerWeek?: number;
  @Added(shape(WorkingTime), "Instead of the plant's") workingTime?: WorkingTime;
}

export class WorkerDefinition extends WorkPattern {
  @Field(identifier) id!: string;
  @Field(dictionaryOf(fraction), 'Opening level by skill') skills: Record<string, number> = {};
}
