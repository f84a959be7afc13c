import { Injectable } from '@nestjs/common';
import type { Planner } from '@shiftloop/planning';
import { parseInstant, type Plan, type PlantState } from '@shiftloop/plant';
import { EventLog, type PlanningOutcome, StateReader } from '@shiftloop/store';

/** Plans a plant as it is now. Whatever periods have passed without a plan stay without one. */
@Injectable()
export class Replanner {
  constructor(
    private readonly states: StateReader,
    private readonly log: EventLog,
  ) {}

  async replan(plant: string, planner: Planner): Promise<PlanningOutcome> {
    const { state, position } = await this.states.read(plant);
    const inForce = (await this.log.latestPlan(plant, state.period.from))?.data;
    const plan = await planner.plan(state, { position, revision: (inForce?.revision ?? 0) + 1 });
    const stands =
      inForce !== undefined &&
      state.progress.actions !== undefined &&
      !(await this.addsTo(inForce, plan));
    return {
      plan: stands ? undefined : plan,
      seen: { time: state.time, position },
      wakeAt: nextWake(state),
    };
  }

  private async addsTo(inForce: Plan, plan: Plan): Promise<boolean> {
    if (plan.from === plan.period.to) return false;
    const { issued, withdrawn } = plan.changes;
    if (issued.length + withdrawn.length > 0) return true;
    return this.log.hasNewsFor(inForce, parseInstant(plan.at), plan.position);
  }
}

/** The next time at which a plan can go stale without any event. */
function nextWake({ time, period, machines }: PlantState): number {
  const repairsDue = [...machines.values()].flatMap(({ failure }) => failure?.expectedBack ?? []);
  return Math.min(...[period.from, period.to, ...repairsDue].filter((moment) => moment > time));
}
