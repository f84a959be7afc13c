import type { INestApplicationContext } from '@nestjs/common';
import { Scheduler } from '@shiftloop/controller';
import {
  calendarOf,
  type Incoming,
  isProgressReport,
  type Period,
  type Plan,
  type PlantDefinition,
  viewAnomalies,
  viewState,
} from '@shiftloop/plant';
import type { ManualClock } from '@shiftloop/simulation';
import { Intake, StateReader } from '@shiftloop/store';
import { note, progressBar } from '../output/terminal';
import { type PlanDigest, type ReplayReport, digestOf } from './replay-report';

export interface ReplayRange {
  from: number;
  until?: number;
  revisions: boolean;
}

const BATCH = 5000;
const MOST_WARNINGS = 20;

/** Feeds a log to the store as its time comes, and has the controller plan on the way. */
export class Replay {
  private readonly events: Incoming[];
  private fed = 0;
  private readonly counts = { accepted: 0, duplicates: 0, rejected: 0 };
  private readonly plans: PlanDigest[] = [];

  constructor(
    private readonly services: INestApplicationContext,
    private readonly clock: ManualClock,
    private readonly plant: PlantDefinition,
    events: Incoming[],
  ) {
    this.events = events.toSorted((a, b) => timeOf(a) - timeOf(b));
  }

  async run({ from, until, revisions }: ReplayRange, signal: AbortSignal): Promise<ReplayReport> {
    const started = performance.now();
    const calendar = calendarOf(this.plant);
    const last = this.events.at(-1);
    const end = until ?? calendar.currentOrNext(Math.max(from, last ? timeOf(last) : from)).to;
    const periods = calendar.startingIn({ from, to: end });
    // A plant can start in mid-shift.
    const running = calendar.currentOrNext(from);
    if (running.from < from) periods.unshift({ ...running, from });
    await this.services.get(Intake).define(this.plant, 'replay');

    const bar = progressBar(periods.length, 'shifts');
    try {
      for (const period of periods) {
        for (const time of [period.from, ...(revisions ? this.newsWithin(period, end) : [])]) {
          if (signal.aborted) throw new Error('the replay was interrupted');
          await this.feedUpTo(time);
          this.record(await this.services.get(Scheduler).planNow(this.plant.id));
        }
        bar.increment();
      }
    } finally {
      bar.stop();
    }
    await this.feedUpTo(end);

    const { state, position } = await this.services.get(StateReader).read(this.plant.id);
    return {
      plant: this.plant.id,
      events: { ...this.counts, anomalies: viewAnomalies(state).length },
      shifts: periods.length,
      fallbacks: this.plans.filter(({ status }) => status === 'fallback').length,
      seconds: Math.round((performance.now() - started) / 100) / 10,
      plans: this.plans,
      state: viewState(state, position),
    };
  }

  private newsWithin({ from, to }: Period, end: number): Set<number> {
    const times = new Set<number>();
    for (
      let next = this.fed;
      next < this.events.length && timeOf(this.events[next]!) < Math.min(to, end);
      next++
    ) {
      const incoming = this.events[next]!;
      if ('event' in incoming && incoming.event.time > from && !isProgressReport(incoming.event))
        times.add(incoming.event.time);
    }
    return times;
  }

  private async feedUpTo(time: number): Promise<void> {
    this.clock.time = time;
    for (;;) {
      const batch = this.events
        .slice(this.fed, this.fed + BATCH)
        .filter((incoming) => timeOf(incoming) <= time);
      if (batch.length === 0) return;
      const { accepted, duplicates, rejected } = await this.services.get(Intake).receive(batch);
      for (const { index, reason } of rejected) {
        if (this.counts.rejected++ < MOST_WARNINGS)
          note(`warning: ${batch[index]!.delivery.origin}: ${reason}`);
      }
      this.counts.accepted += accepted;
      this.counts.duplicates += duplicates;
      this.fed += batch.length;
    }
  }

  private record(plan: Plan | undefined): void {
    if (plan) this.plans.push(digestOf(plan));
  }
}

/** Malformed input has no time, and goes first. */
function timeOf(incoming: Incoming): number {
  return 'event' in incoming ? incoming.event.time : 0;
}
