import { Field, Optional } from '../schema/field';
import {
  amount,
  fraction,
  identifier,
  instant,
  listOf,
  oneOf,
  prose,
  shape,
  union,
} from '../schema/kinds';
import { OrderShare } from './planned-order';

class TimedAction {
  @Field(identifier, 'Stays the same while the action does, over revisions') id!: string;
  @Field(instant) from!: string;
  @Field(instant) to!: string;
}

class WorkerAction extends TimedAction {
  @Field(identifier) worker!: string;
}

export class ProduceAction extends TimedAction {
  @Field(oneOf(['produce'])) type!: 'produce';
  @Optional(identifier, 'Missing only for an operation with `operators: 0`') worker?: string;
  @Field(identifier) operation!: string;
  @Optional(identifier) machine?: string;
  @Field(amount) hours!: number;
  @Field(amount, 'With whole pieces, those that it finishes') quantity!: number;
  @Optional(fraction, 'Below 1 if its work takes only this share of its hours') pace?: number;
  @Optional(fraction, "Below 1 if it takes only this share of its worker's attention")
  share?: number;
  @Optional(amount, 'The units done of a piece, or of a `minQuantity`, that it goes on with')
  resumes?: number;
  @Optional(listOf(shape(OrderShare)), 'Those that it serves, directly or through later operations')
  orders?: OrderShare[];
  @Optional(identifier, 'The pin that fixed it') pin?: string;
}

/** A further member of the team of a `produce` action. */
export class AssistAction extends WorkerAction {
  @Field(oneOf(['assist'])) type!: 'assist';
  @Field(identifier) operation!: string;
  @Optional(identifier) machine?: string;
  @Field(amount) hours!: number;
}

/** All of a set-up, or the part of it between two pauses. */
export class SetupAction extends WorkerAction {
  @Field(oneOf(['setup'])) type!: 'setup';
  @Field(identifier, 'What the machine is set up for') operation!: string;
  @Field(identifier) machine!: string;
  @Field(amount) hours!: number;
  @Optional(identifier, 'The pin that fixed it') pin?: string;
}

/** The inputs of an outside operation leave at `from`. */
export class SendAction extends TimedAction {
  @Field(oneOf(['send'])) type!: 'send';
  @Field(identifier) operation!: string;
  @Optional(identifier) supplier?: string;
  @Field(amount) quantity!: number;
  @Field(instant, 'When its outputs are back; the same as `to`') arrives!: string;
  @Optional(listOf(shape(OrderShare)), 'Those that it serves') orders?: OrderShare[];
}

export class TrainAction extends WorkerAction {
  @Field(oneOf(['train'])) type!: 'train';
  @Field(identifier) skill!: string;
  @Field(amount) hours!: number;
  @Optional(prose, 'What the training is for') purpose?: string;
  @Optional(instant, 'The first period whose work depends on it') neededFrom?: string;
  @Optional(identifier, 'The pin that fixed it') pin?: string;
}

/** Asks for a worker to be assessed some time between `from` and `to`. It books no hours. */
export class AssessAction extends WorkerAction {
  @Field(oneOf(['assess'])) type!: 'assess';
  @Field(identifier) skill!: string;
}

/** Attends a running batch. */
export class OperateAction extends WorkerAction {
  @Field(oneOf(['operate'])) type!: 'operate';
  @Field(identifier) operation!: string;
  @Field(identifier) machine!: string;
  @Field(amount) hours!: number;
}

/** All of a one-off job, or the part of it that lies in the period. */
export class JobAction extends WorkerAction {
  @Field(oneOf(['job'])) type!: 'job';
  @Field(identifier) job!: string;
  @Optional(identifier) machine?: string;
  @Field(amount) hours!: number;
}

class BatchAction extends TimedAction {
  @Field(identifier) machine!: string;
  @Field(identifier) operation!: string;
  @Field(amount) size!: number;
}

/** `to` is the end of the period in which the batch will end. */
export class StartBatchAction extends BatchAction {
  @Field(oneOf(['start-batch'])) type!: 'start-batch';
}

/** Leaves this much of a finished batch in its machine. */
export class HoldAction extends BatchAction {
  @Field(oneOf(['hold'])) type!: 'hold';
}

class MaterialAction extends TimedAction {
  @Field(identifier) material!: string;
  @Field(amount) quantity!: number;
}

/** Placed at `from`. */
export class BuyAction extends MaterialAction {
  @Field(oneOf(['buy'])) type!: 'buy';
  @Optional(instant, 'With a lead time. Without it the goods are needed at `from`')
  arrives?: string;
}

/** The goods leave by `to`, after due orders. */
export class ReleaseAction extends MaterialAction {
  @Field(oneOf(['sell', 'dispose'])) type!: 'sell' | 'dispose';
}

export type WorkAction =
  ProduceAction | AssistAction | SetupAction | TrainAction | OperateAction | JobAction;
export type Action =
  | WorkAction
  | SendAction
  | AssessAction
  | StartBatchAction
  | HoldAction
  | BuyAction
  | ReleaseAction;

export const anyAction = union(
  ProduceAction,
  TrainAction,
  OperateAction,
  JobAction,
  AssessAction,
  StartBatchAction,
  HoldAction,
  BuyAction,
  ReleaseAction,
  AssistAction,
  SetupAction,
  SendAction,
);

export function isWork(action: Action): action is WorkAction {
  return 'hours' in action;
}

export function paceOf(action: Action): number {
  return action.type === 'produce' ? (action.pace ?? 1) : 1;
}
