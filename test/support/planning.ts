import { InlineDecider, Planner } from '@shiftloop/planning';
import type { Action, Plan, Policy } from '@shiftloop/plant';
import type { Twin } from './plants';

const planner = InlineDecider.load().then((decider) => new Planner(decider));

/** Plans, and puts the plan into the twin's log. A fallback is a failure. */
export async function issue(twin: Twin, time: string, policy?: Policy): Promise<Plan> {
  const revision = twin.log.filter(({ type }) => type === 'plan.issued').length + 1;
  const plan = await (
    await planner
  ).plan(twin.state(time), { position: twin.log.length, revision, policy });
  if (plan.status === 'fallback') throw new Error(plan.fallbackReason);
  twin.record(time, 'plan.issued', plan);
  return plan;
}

/** Such as "w1 06:00-14:00 weld on m1", in UTC. */
export function line(action: Action) {
  const { type, worker, job, operation, machine, skill, material, size, quantity } = action as any;
  const on = machine ? ` on ${machine}` : '';
  const what =
    type === 'produce'
      ? operation + on
      : [type, size ?? quantity, job ?? operation ?? skill ?? material].filter(Boolean).join(' ') +
        on;
  return `${worker ? `${worker} ` : ''}${action.from.slice(11, 16)}-${action.to.slice(11, 16)} ${what}`;
}

export const lines = (plan: Plan) => plan.actions.map(line);

export const changes = (plan: Plan) => [
  ...plan.changes.withdrawn.map((action) => `- ${line(action)}`),
  ...plan.actions
    .filter(({ id }) => plan.changes.issued.includes(id))
    .map((action) => `+ ${line(action)}`),
];

export const made = (plan: Plan, operation = 'weld') =>
  plan.actions.reduce(
    (total, action) =>
      total + (action.type === 'produce' && action.operation === operation ? action.quantity : 0),
    0,
  );
