import {
  type BeforeApplicationShutdown,
  Injectable,
  Logger,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { Planner, PlannerThread, SolverThread } from '@shiftloop/planning';
import { Clock, type Plan, show } from '@shiftloop/plant';
import { isOutage, type PlanningOutcome, PlanningQueue, Poller } from '@shiftloop/store';
import { setTimeout as sleep } from 'node:timers/promises';
import { PlanMetrics } from './plan-metrics';
import { ReferenceKeeper } from './reference-keeper';
import { Replanner } from './replanner';
import { ControllerSettings } from './settings';

const POLL_MS = 250;
/** The quick lane gives a plant up after this long, and leaves it to the others from then on. */
const QUICK_MS = 3000;
const RETRY_AFTER_FAULT_MS = 30_000;

/** Takes due plants from the queue and has them planned, each lane with its own threads. */
@Injectable()
export class Scheduler implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly logger = new Logger('Controller');
  private readonly idle: PlannerThread[] = [];
  private readonly threads = new Set<PlannerThread>();
  /** For `planNow`, whose caller has no other plants to keep waiting, and so saves a thread's memory. */
  private readonly solver = new SolverThread();
  private lanes: Poller[] = [];
  private stopping = false;

  constructor(
    private readonly queue: PlanningQueue,
    private readonly replanner: Replanner,
    private readonly references: ReferenceKeeper,
    private readonly clock: Clock,
    private readonly settings: ControllerSettings,
    private readonly metrics: PlanMetrics,
  ) {}

  onApplicationBootstrap(): void {
    const lane = (onlyQuick: boolean): Poller =>
      new Poller('Controller', POLL_MS, () =>
        this.planNextDue((plan) => this.report(plan), { onlyQuick }),
      );
    this.lanes = Array.from({ length: this.settings.lanes }, () => lane(false));
    // One more, so that quick plants go on while slow ones fill all the others.
    if (this.lanes.length > 0) this.lanes.push(lane(true));
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    await Promise.all([
      ...this.lanes.map((lane) => lane.stop()),
      ...[this.solver, ...this.threads].map((thread) => thread.close()),
    ]);
  }

  /** Plans one due plant and passes on its new plan, if any, once stored. False if none is due. */
  async planNextDue(onPlan: (plan: Plan) => void, lane?: { onlyQuick: boolean }): Promise<boolean> {
    let outcome: PlanningOutcome | undefined;
    const found = await this.queue.workOnDue(
      async (plant) => (outcome = await this.replanOrPostpone(plant, lane?.onlyQuick)),
      lane,
    );
    if (!outcome?.plan) return found;
    this.metrics.issued(outcome.plan);
    onPlan(outcome.plan);
    return true;
  }

  /** Plans one plant at a time, whether or not it is due. Undefined if the plan in force still stands. */
  async planNow(plant: string): Promise<Plan | undefined> {
    let outcome: PlanningOutcome | undefined;
    // On a virtual clock, computing a reference takes no time.
    await this.references.refresh(plant);
    await this.queue.workOn(plant, async () => {
      outcome = await this.replanner.replan(plant, new Planner(this.solver));
      this.refuseIfStopping();
      return outcome;
    });
    return outcome?.plan;
  }

  /** A plant that cannot be planned must not stay at the head of the queue. */
  private async replanOrPostpone(plant: string, onlyQuick?: boolean): Promise<PlanningOutcome> {
    try {
      return await this.replan(plant, onlyQuick);
    } catch (error) {
      if (this.stopping || isOutage(error)) throw error;
      this.metrics.failures.inc();
      this.logger.error({
        message: `Cannot plan ${show(plant)}: ${(error as Error).stack}`,
        plant,
      });
      return { wakeAt: this.clock.now() + RETRY_AFTER_FAULT_MS };
    }
  }

  /** Shutdown kills the solver, and the fallback that follows is no plan to issue. */
  private refuseIfStopping(): void {
    if (this.stopping) throw new Error('the controller is stopping');
  }

  private async replan(plant: string, onlyQuick = false): Promise<PlanningOutcome> {
    this.refuseIfStopping();
    const thread = this.idle.pop() ?? new PlannerThread();
    this.threads.add(thread);
    try {
      await thread.start();
      const started = performance.now();
      const limit = onlyQuick ? [sleep(QUICK_MS, undefined, { ref: false })] : [];
      const outcome = await Promise.race([this.replanner.replan(plant, thread), ...limit]);
      this.refuseIfStopping();
      if (outcome)
        return { ...outcome, isSlow: outcome.plan && performance.now() - started > QUICK_MS };
      this.threads.delete(thread);
      await thread.close();
      return { wakeAt: this.clock.now(), isSlow: true };
    } finally {
      if (this.threads.has(thread)) this.idle.push(thread);
    }
  }

  private report({ plant, id, status, fallbackReason, changes, solveMs }: Plan): void {
    const summary = `Plan ${id} for ${show(plant)}: ${status} in ${solveMs} ms, ${changes.issued.length} issued, ${changes.withdrawn.length} withdrawn`;
    const fields = { plant, plan: id, status, solveMs };
    if (fallbackReason === undefined) this.logger.log({ message: summary, ...fields });
    else this.logger.warn({ message: `${summary}, because ${fallbackReason}`, ...fields });
  }
}
