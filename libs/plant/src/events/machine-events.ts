import { Field, Optional } from '../schema/field';
import { identifier, instant, prose } from '../schema/kinds';

export class MachineFailed {
  @Field(identifier) machine!: string;
  @Optional(instant, 'Without it: until further notice') expectedBack?: string;
  @Optional(identifier, 'To tell breakdowns of one machine apart that overlap') breakdown?: string;
  @Optional(prose) reason?: string;
}

export class MachineRepaired {
  @Field(identifier) machine!: string;
  @Optional(identifier, 'By default all of them') breakdown?: string;
}

export class MachineSetUp {
  @Field(identifier) machine!: string;
  @Field(identifier, 'It is now ready for this, and for the rest of its family') operation!: string;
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
