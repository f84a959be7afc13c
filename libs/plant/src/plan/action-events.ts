import { OWN_SOURCE } from '../events/event-types';
import { Field } from '../schema/field';
import { identifier, instant, integer, oneOf } from '../schema/kinds';
import { type Action, anyAction } from './action';
import type { Plan } from './plan';

/** The CloudEvent that issues or withdraws one action, on Kafka and over HTTP. */
export class ActionEvent {
  @Field(oneOf(['1.0'])) specversion!: '1.0';
  @Field(identifier, 'The same on every resend') id!: string;
  @Field(identifier) source!: string;
  @Field(oneOf(['action.issued', 'action.withdrawn'])) type!: 'action.issued' | 'action.withdrawn';
  @Field(identifier, 'The plant') subject!: string;
  @Field(instant) time!: string;
  @Field(identifier, 'The id of the plan that made the change') plan!: string;
  @Field(integer(1)) revision!: number;
  @Field(anyAction) data!: Action;
}

/** Withdrawals come first, so that a reader never holds two actions for one person at once. */
export function actionEventsOf(plan: Plan): ActionEvent[] {
  const envelope = (change: 'issued' | 'withdrawn', action: Action): ActionEvent => ({
    specversion: '1.0',
    id: `${action.id}/${change}`,
    source: `${OWN_SOURCE}/${encodeURIComponent(plan.plant)}`,
    type: `action.${change}`,
    subject: plan.plant,
    time: plan.at,
    plan: plan.id,
    revision: plan.revision,
    data: action,
  });
  const issued = new Set(plan.changes.issued);
  return [
    ...plan.changes.withdrawn.map((action) => envelope('withdrawn', action)),
    ...plan.actions.filter(({ id }) => issued.has(id)).map((action) => envelope('issued', action)),
  ];
}
