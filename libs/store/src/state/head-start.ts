import { Injectable, Logger, type OnApplicationShutdown } from '@nestjs/common';
import { Clock, type LoggedEvent } from '@shiftloop/plant';
import { EventLog } from '../log/event-log';
import { snapshotOf, Snapshots } from './snapshots';
import { StateReader } from './state-reader';

/** Fewer events are read back as quickly as a snapshot is loaded and stored. */
const FEWEST_EVENTS = 1000;

/** The snapshot leaves out the newest events, so that it outlasts a next batch that overlaps a little. */
const NEWEST_LEFT_OUT = 100;

/** In batches. A load that is out of order would otherwise be folded again for each of them. */
const LONGEST_FOLD = 3;

const LONGEST_QUEUE = 4;

/**
 * Folds a large batch while it is still in memory and Postgres writes the next, so that the first
 * reader after a backlog need not read it all back. It only adds snapshots, and may skip any batch.
 */
@Injectable()
export class HeadStart implements OnApplicationShutdown {
  private readonly logger = new Logger('Snapshots');
  private last = Promise.resolve();
  private queued = 0;

  constructor(
    private readonly log: EventLog,
    private readonly snapshots: Snapshots,
    private readonly states: StateReader,
    private readonly clock: Clock,
  ) {}

  /** Takes the events that one transaction has committed to a log, in the order of their positions. */
  offer(plant: string, batch: LoggedEvent[]): void {
    if (batch.length < FEWEST_EVENTS || this.queued >= LONGEST_QUEUE) return;
    this.queued++;
    this.last = this.last
      .then(() => this.fold(plant, batch))
      .catch((error: Error) => this.logger.warn(`left to the next reader: ${error.message}`))
      .finally(() => this.queued--);
  }

  /** Resolves when all that was offered is dealt with. */
  settled(): Promise<void> {
    return this.last;
  }

  onApplicationShutdown(): Promise<void> {
    return this.settled();
  }

  private async fold(plant: string, batch: LoggedEvent[]): Promise<void> {
    const firstDefinition = (await this.log.find(plant))?.firstDefinition ?? Infinity;
    const head = { position: batch[0]!.position - 1, firstDefinition };
    if (firstDefinition > head.position) return;

    const { position } = batch.at(-1)!;
    const times = batch.map(({ time }) => time).sort((a, b) => a - b);
    const at = Math.min(times.at(-NEWEST_LEFT_OUT)!, this.clock.now()) - 1;
    const state =
      (await this.snapshots.latest(plant, at, position)) ??
      (await this.states.initial(plant, head));
    if (await this.log.holdsMoreThan(LONGEST_FOLD * batch.length, plant, state.time, at)) return;
    await this.states.fold(state, head, at, { following: batch });
    await this.snapshots.save(plant, position, [snapshotOf(state)]);
  }
}
