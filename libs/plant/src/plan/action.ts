import { Field, Optional } from '../schema/field';
import { amount, identifier, instant, oneOf, union } from '../schema/kinds';

class TimedAction {
  @Field(identifier, 'Stays the same while the action does, over revisions') id!: string;
  @Field(identifier) worker!: string;
  @Field(instant) from!: string;
  @Field(instant) to!: string;
}

export class ProduceAction extends TimedAction {
  @Field(oneOf(['produce'])) type!: 'produce';
  @Field(identifier) operation!: string;
  @Optional(identifier) machine?: string;
  @Field(amount) hours!: number;
  @Field(amount) quantity!: number;
}

export class TrainAction extends TimedAction {
  @Field(oneOf(['train'])) type!: 'train';
  @Field(identifier) skill!: string;
  @Field(amount) hours!: number;
}

/** Asks for a worker to be assessed some time between `from` and `to`. It books no hours. */
export class AssessAction extends TimedAction {
  @Field(oneOf(['assess'])) type!: 'assess';
  @Field(identifier) skill!: string;
}

export type WorkAction = ProduceAction | TrainAction;
export type Action = WorkAction | AssessAction;

export const anyAction = union(ProduceAction, TrainAction, AssessAction);

export function isWork(action: Action): action is WorkAction {
  return action.type !== 'assess';
}
