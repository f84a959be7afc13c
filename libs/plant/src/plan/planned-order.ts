import { Field, Optional } from '../schema/field';
import { amount, explanation, identifier, instant, integer, nullable } from '../schema/kinds';

/** An open order, and when a plan will have it ready. */
export class PlannedOrder {
  @Field(identifier) id!: string;
  @Field(identifier) material!: string;
  @Field(amount, 'As ordered') quantity!: number;
  @Field(amount) shipped!: number;
  @Field(integer(0)) priority!: number;
  @Field(instant) due!: string;
  @Field(nullable(instant), 'When its last unit is ready; null if it never can be') expected!:
    string | null;
  @Field(nullable(amount), 'Clock hours from `due` to `expected`; 0 if it is on time') lateHours!:
    number | null;
  @Optional(explanation, 'What makes it late') because?: string;
  @Optional(explanation, 'What would help') remedy?: string;
  @Optional(amount, 'Not shipped at the end of this period, to keep the goods for more urgent work')
  deferred?: number;
}

export class OrderShare {
  @Field(identifier) order!: string;
  @Field(amount, "Of the action's own quantity") quantity!: number;
}
