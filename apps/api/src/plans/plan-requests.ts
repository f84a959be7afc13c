import { setTimeout as sleep } from 'node:timers/promises';
import { GatewayTimeoutException, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { EventLog, PlanningQueue } from '@shiftloop/store';

const POLL_MS = 50;
const SPARE_MS = 10_000;

/** Asks the controllers for a plan and waits. Only they plan, so requests cannot race with them. */
@Injectable()
export class PlanRequests implements OnModuleDestroy {
  private stopping = false;

  constructor(
    private readonly queue: PlanningQueue,
    private readonly log: EventLog,
  ) {}

  onModuleDestroy(): void {
    this.stopping = true;
  }

  async replan(plant: string): Promise<void> {
    const { control } = await this.log.definitionAt(plant, (await this.log.head(plant)).position);
    const ticket = await this.queue.request(plant);
    // A solve that is under way has to end before ours can start.
    const deadline = performance.now() + 2 * control.timeLimitSeconds * 1000 + SPARE_MS;
    while (performance.now() < deadline && !this.stopping) {
      await sleep(POLL_MS);
      if ((await this.log.find(plant))!.plansAnswered >= ticket) return;
    }
    throw new GatewayTimeoutException(
      'no controller has answered, and the request stays queued. Is a service with the controller role running?',
    );
  }
}
