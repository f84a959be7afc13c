import { Field, Optional } from '../schema/field';
import { identifier, instant, prose } from '../schema/kinds';

export class MachineFailed {
  @Field(identifier) machine!: string;
  @Optional(instant, 'Without it: until further notice') expectedBack?: string;
  @Optional(prose) reason?: string;
}

export class MachineRepaired {
  @Field(identifier) machine!: string;
}

export class DowntimePlanned {
  @Field(identifier, 'The same downtime again amends it') downtime!: string;
  @Field(identifier) machine!: string;
  @Field(instant) from!: string;
  @Field(instant) to!: string;
}

export class DowntimeCancelled {
  @Field(identifier) downtime!: string;
}
