import { Injectable } from '@nestjs/common';
import { type Planner, remainingTime } from '@shiftloop/planning';
import { confirmationsDue, parseInstant, type Plan, type PlantState } from '@shiftloop/plant';
import { EventLog, type PlanningOutcome, type Reading, StateReader } from '@shiftloop/store';
import { ReferenceKeeper } from './reference-keeper';

/** Plans a plant as it is now. Whatever periods have passed without a plan stay without one. */
@Injectable()
export class Replanner {
  constructor(
    private readonly states: StateReader,
    private readonly log: EventLog,
    private readonly references: ReferenceKeeper,
  ) {}

  async replan(plant: string, planner: Pick<Planner, 'plan'>): Promise<PlanningOutcome> {
    const reading = await this.states.read(plant);
    const { state, position } = reading;
    this.references.refreshInBackground(state);
    const inForce = (await this.log.latestPlan(plant, state.period.from))?.data;
    const outcome = { seen: { time: state.time, position }, wakeAt: nextWake(state) };
    if (inForce && (await this.stands(inForce, reading))) return outcome;
    return {
      ...outcome,
      plan: await planner.plan(state, { position, revision: (inForce?.revision ?? 0) + 1 }),
    };
  }

  private async stands(plan: Plan, { state, position }: Reading): Promise<boolean> {
    const { from, to } = remainingTime(state);
    if (from === to) return true;
    const isOverdue = confirmationsDue(state).some(
      (due) => due > parseInstant(plan.at) && due <= state.time,
    );
    return (
      !isOverdue &&
      plan.status !== 'fallback' &&
      !(await this.log.hasNewsFor(plan, state.time, position))
    );
  }
}

/** The next time at which a plan can go stale without any event. */
function nextWake(state: PlantState): number {
  const { time, period } = state;
  return Math.min(
    ...[period.from, period.to, ...confirmationsDue(state)].filter((moment) => moment > time),
  );
}
