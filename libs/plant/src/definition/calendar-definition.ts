import { Field, Optional } from '../schema/field';
import { date, identifier, integer, listOf, oneOf, shape, timeOfDay } from '../schema/kinds';
import type { Interval } from '../time/intervals';

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof WEEKDAYS)[number];

/** The entry of a rotation for a day without a shift. */
export const DAY_OFF = 'off';

export class BreakDefinition {
  @Field(timeOfDay) from!: string;
  @Field(timeOfDay) to!: string;
}

export class ShiftDefinition {
  @Field(identifier) id!: string;
  @Field(timeOfDay) from!: string;
  @Field(timeOfDay, 'At or before `from`: the next day') to!: string;
  @Optional(listOf(shape(BreakDefinition)), 'In which its people do not work')
  breaks?: BreakDefinition[];
  @Optional(listOf(oneOf(WEEKDAYS), 1), 'Days on which it starts; by default every day')
  days?: Weekday[];
}

export class CalendarDefinition {
  @Field(
    listOf(shape(ShiftDefinition), 1),
    'Where they overlap, the one listed first is planned as a period',
  )
  shifts!: ShiftDefinition[];
  @Field(listOf(date), 'Dates on which no shift starts') closed: string[] = [];
  @Optional(integer(5, 1440), 'Cuts each shift into planning periods of this length')
  stepMinutes?: number;
}

export class CrewDefinition {
  @Field(identifier) id!: string;
  @Field(date, 'The date of the first entry of the rotation') from!: string;
  @Field(listOf(identifier, 1), 'A shift id or `off` for each day, repeating') rotation!: string[];
}

export const MINUTES_A_DAY = 24 * 60;

/** A shift's start and end in minutes after the midnight before its start. */
export function minutesOf(shift: Pick<ShiftDefinition, 'from' | 'to'>): Interval {
  const minutes = (time: string): number => Number(time.slice(0, -3)) * 60 + Number(time.slice(-2));
  const from = minutes(shift.from);
  const to = minutes(shift.to);
  return { from, to: to > from ? to : to + MINUTES_A_DAY };
}

/** On the same clock as its shift. */
export function minutesOfBreak(shift: ShiftDefinition, pause: BreakDefinition): Interval {
  const { from, to } = minutesOf(pause);
  const days = from < minutesOf(shift).from ? MINUTES_A_DAY : 0;
  return { from: from + days, to: to + days };
}
