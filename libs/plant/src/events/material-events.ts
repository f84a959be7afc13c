import { Added, Field, Optional } from '../schema/field';
import { amount, fraction, identifier, instant, integer, number } from '../schema/kinds';

export class MaterialQuantity {
  @Field(identifier) material!: string;
  @Field(amount) quantity!: number;
}

export class DemandForecast extends MaterialQuantity {
  @Field(instant) from!: string;
  @Field(instant) to!: string;
}

export class OrderPlaced extends MaterialQuantity {
  @Field(identifier, 'The same order again amends it') order!: string;
  @Field(instant) due!: string;
  @Added(integer(0), '1 is first, and the default is 10. Anything but a whole number is dropped')
  priority?: number;
}

export class OrderCancelled {
  @Field(identifier) order!: string;
}

export class ShipmentSent extends MaterialQuantity {
  @Optional(identifier, 'By default the orders that are due first') order?: string;
}

export class DeliveryExpected extends MaterialQuantity {
  @Field(identifier, 'The same delivery again amends it') delivery!: string;
  @Field(instant) due!: string;
  @Optional(identifier, "By default the material's") supplier?: string;
}

export class SupplierRestored {
  @Field(identifier) supplier!: string;
}

export class SupplierFailed extends SupplierRestored {
  @Optional(instant, 'Without it: until further notice') expectedBack?: string;
}

export class YieldForecast {
  @Field(identifier) operation!: string;
  @Field(fraction, 'The share of good units, in the periods that start in the interval')
  yield!: number;
  @Field(instant) from!: string;
  @Field(instant) to!: string;
}

export class DeliveryCancelled {
  @Field(identifier) delivery!: string;
}

export class DeliveryReceived extends MaterialQuantity {
  @Optional(identifier, 'The expected delivery that this is all or part of') delivery?: string;
}

export class ProductionReported {
  @Field(identifier) operation!: string;
  @Field(amount, 'Good units') quantity!: number;
  @Optional(amount, 'Units that used inputs and gave no outputs') scrap?: number;
  @Optional(identifier) worker?: string;
  @Optional(identifier) machine?: string;
  @Optional(number(0, 10_000), 'By default the units divided by the rate') hours?: number;
}
