import { Field, Optional } from '../schema/field';
import { amount, dictionaryOf, identifier, listOf, positiveAmount } from '../schema/kinds';

export class MachineDefinition {
  @Field(identifier) id!: string;
}

export class MaterialDefinition {
  @Field(identifier) id!: string;
  @Field(amount, 'Opening stock') stock: number = 0;
  @Field(amount, 'Opening backlog') backlog: number = 0;
  @Field(amount, 'Cost of a unit in stock for a period') holdingCost: number = 0;
  @Field(amount, 'Cost of a unit overdue for a period') backlogCost: number = 10;
}

export class OperationDefinition {
  @Field(identifier) id!: string;
  @Optional(identifier, 'Without it, anybody may do the work') skill?: string;
  @Field(listOf(identifier), 'A worker-hour takes an hour on any one of these')
  machines: string[] = [];
  @Field(positiveAmount, 'Units per worker-hour') rate!: number;
  @Field(amount) unitCost: number = 0;
  @Field(dictionaryOf(positiveAmount), 'Materials used for a unit')
  inputs: Record<string, number> = {};
  @Field(dictionaryOf(positiveAmount), 'Materials made by a unit') outputs!: Record<string, number>;
}
