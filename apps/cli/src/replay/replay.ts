import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplicationContext } from '@nestjs/common';
import { Scheduler } from '@shiftloop/controller';
import {
  calendarOf,
  FOREVER,
  type Incoming,
  type Period,
  viewAnomalies,
  viewState,
} from '@shiftloop/plant';
import type { ManualClock } from '@shiftloop/simulation';
import { EventLog, Intake, StateReader } from '@shiftloop/store';
import type { History } from '../history/history';
import { note, progressBar } from '../output/terminal';
import { digestOf, type PlanDigest, type ReplayReport } from './replay-report';

export const REPLAY_ORIGIN = 'replay';

export interface ReplaySettings {
  from: number;
  until?: number;
  revisions: boolean;
  /** Plant seconds in a real second. */
  speed?: number;
}

const MOST_WARNINGS = 20;
const EVENTS_BETWEEN_NOTES = 100_000;

/**
 * Streams a log into the store, in whatever order it comes, and then moves a clock through it with
 * the controller planning on the way. A state holds only the events up to its own time.
 */
export class Replay {
  private readonly counts = { accepted: 0, duplicates: 0, rejected: 0 };
  private readonly plans: PlanDigest[] = [];
  private readonly log: EventLog;

  constructor(
    private readonly services: INestApplicationContext,
    private readonly clock: ManualClock,
    private readonly history: History,
    private readonly signal: AbortSignal,
  ) {
    this.log = services.get(EventLog);
  }

  async run(settings: ReplaySettings): Promise<ReplayReport> {
    const started = performance.now();
    const { plant } = this.history;
    const { from, until } = settings;
    await this.services.get(Intake).define(plant, REPLAY_ORIGIN);
    await this.load(until ?? FOREVER);

    const calendar = calendarOf(plant);
    const end =
      until ?? calendar.currentOrNext((await this.log.latestInputTime(plant.id, from)) ?? from).to;
    const running = calendar.currentOrNext(from);
    // A plant can start in mid-shift.
    const periods = [
      ...(running.from < from ? [{ ...running, from }] : []),
      ...calendar.startingIn({ from, to: end }),
    ];
    await this.planThrough(periods, end, settings);

    this.clock.time = end;
    const { state, position } = await this.services.get(StateReader).read(plant.id);
    return {
      plant: plant.id,
      events: { ...this.counts, anomalies: viewAnomalies(state).length },
      shifts: periods.length,
      fallbacks: this.plans.filter(({ status }) => status === 'fallback').length,
      seconds: Math.round((performance.now() - started) / 100) / 10,
      plans: this.plans,
      state: viewState(state, position),
    };
  }

  /** One batch is decoded while the one before it is being stored. */
  private async load(until: number): Promise<void> {
    let storing = Promise.resolve();
    await this.history.feed(async (batch) => {
      await storing;
      storing = this.store(
        batch.filter((incoming) => !('event' in incoming) || incoming.event.time <= until),
      );
      storing.catch(() => undefined);
    }, this.signal);
    await storing;
    this.stopIfInterrupted();
  }

  private async store(batch: Incoming[]): Promise<void> {
    const { counts } = this;
    const before = counts.accepted + counts.duplicates;
    const { accepted, duplicates, rejected } = await this.services.get(Intake).receive(batch);
    for (const { index, reason } of rejected) {
      if (counts.rejected++ < MOST_WARNINGS)
        note(`warning: ${batch[index]!.delivery.origin}: ${reason}`);
    }
    counts.accepted += accepted;
    counts.duplicates += duplicates;
    const read = counts.accepted + counts.duplicates;
    if (Math.floor(read / EVENTS_BETWEEN_NOTES) > Math.floor(before / EVENTS_BETWEEN_NOTES))
      note(`${read} events read`);
  }

  private async planThrough(
    periods: Period[],
    end: number,
    { revisions, speed }: ReplaySettings,
  ): Promise<void> {
    const { id } = this.history.plant;
    // A replay that is resumed goes on after its last plan.
    const done = (await this.log.latestPlan(id))?.time ?? -FOREVER;
    const bar = progressBar(periods.length, 'shifts');
    try {
      for (const { from, to } of periods) {
        const news =
          revisions && to > done ? await this.log.timesOfNews(id, from, Math.min(to, end)) : [];
        for (const time of [from, ...news].filter((moment) => moment > done)) {
          if (speed && this.plans.length > 0)
            await sleep((time - this.clock.time) / speed, undefined, { signal: this.signal }).catch(
              () => undefined,
            );
          this.stopIfInterrupted();
          this.clock.time = time;
          const plan = await this.services.get(Scheduler).planNow(id);
          if (plan) this.plans.push(digestOf(plan));
        }
        bar.increment();
      }
    } finally {
      bar.stop();
    }
  }

  private stopIfInterrupted(): void {
    if (this.signal.aborted)
      throw new Error('the replay was interrupted; with a --data-dir, --resume goes on from here');
  }
}
