import { Field, Optional } from '../schema/field';
import { identifier, instant, oneOf } from '../schema/kinds';

/** It names either an operation or a skill to train in. */
export class PinPlaced {
  @Field(identifier, 'The same pin again amends it') pin!: string;
  @Field(oneOf(['fix', 'forbid'])) mode: 'fix' | 'forbid' = 'fix';
  @Field(identifier) worker!: string;
  @Optional(identifier) operation?: string;
  @Optional(identifier, 'For a fixed operation; by default any that is free') machine?: string;
  @Optional(identifier, 'To train in') skill?: string;
  @Field(instant) from!: string;
  @Optional(instant, 'Without it: until further notice') to?: string;
}

export class PinRemoved {
  @Field(identifier) pin!: string;
}

export function pinComplaint({ mode, operation, machine, skill }: PinPlaced): string | undefined {
  if ((operation === undefined) === (skill === undefined))
    return 'a pin names either an operation or a skill to train in';
  if (machine !== undefined && (mode === 'forbid' || skill !== undefined))
    return 'only a pin that fixes an operation can name a machine';
  return undefined;
}
