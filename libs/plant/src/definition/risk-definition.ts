import { Field, Optional } from '../schema/field';
import { amount, fraction, identifier, number, positiveAmount } from '../schema/kinds';

const hours = number(0.01, 1e7);

/** A machine or a supplier. The two means are what is believed until the log says otherwise. */
export class FallibleDefinition {
  @Field(identifier) id!: string;
  @Optional(hours, 'Mean time between failures') mtbfHours?: number;
  @Optional(hours, 'Mean time to recover') mttrHours?: number;
}

/** Demand that may start without notice: a `quantity` of a `material`, or `hours` of a `skill`. */
export class RiskDefinition {
  @Field(identifier) id!: string;
  @Field(fraction, 'That it starts in any one shift') chancePerShift: number = 0.02;
  @Optional(identifier) material?: string;
  @Optional(positiveAmount, 'In each shift from then on, forecasts included') quantity?: number;
  @Optional(identifier, 'For a product that has no operation yet') skill?: string;
  @Optional(positiveAmount, 'In each shift from then on') hours?: number;
  @Field(amount, 'With `skill`: the cost of an hour of work that is a period late')
  lateCost: number = 10;
}

export function isWellStated({ material, quantity, skill, hours }: RiskDefinition): boolean {
  const given = [material, quantity, skill, hours].map((value) => Number(value !== undefined));
  return ['1100', '0011'].includes(given.join(''));
}
