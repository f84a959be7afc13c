import { Injectable } from '@nestjs/common';
import {
  Clock,
  DAY,
  Fold,
  type FoldObserver,
  formatInstant,
  initialState,
  InvalidInput,
  type LoggedEvent,
  MINUTE,
  type PlantState,
} from '@shiftloop/plant';
import { EventLog, type Head } from '../log/event-log';
import { StoreSettings } from '../settings';
import { advanceGently } from './advance-gently';
import { type Snapshot, snapshotOf, Snapshots } from './snapshots';

export interface Reading {
  state: PlantState;
  position: number;
}

export interface FoldOptions {
  /** Is offered the state whenever a snapshot would pay. */
  save?: (state: PlantState) => Promise<void>;
  observer?: FoldObserver;
  /** Events to fold as well, with the positions after the head's. */
  following?: LoggedEvent[];
}

/** The least folding that is worth a snapshot, in events and periods. */
const STEPS_BETWEEN_SNAPSHOTS = 500;

const SNAPSHOTS_AT_ONCE = 16;

/** The same within a long time without events. */
const IDLE_STEPS_BETWEEN_SNAPSHOTS = 20_000;

/** An event stamped by a clock that runs this far ahead still counts as the present. */
const CLOCK_SKEW = MINUTE;

/** The future is folded anew for each request, period by period. */
const FURTHEST_YEARS_AHEAD = 20;

/** Folds the log from the nearest snapshot, so a read holds everything acknowledged before it. */
@Injectable()
export class StateReader {
  constructor(
    private readonly log: EventLog,
    private readonly snapshots: Snapshots,
    private readonly clock: Clock,
    private readonly settings: StoreSettings,
  ) {}

  /** By default the present, and the whole log. */
  async read(plant: string, asOf: { at?: number; position?: number } = {}): Promise<Reading> {
    const head = await this.log.head(plant);
    const now = this.clock.now();
    const position = asOf.position ?? head.position;
    if (position > head.position || position < head.firstDefinition) {
      throw new InvalidInput([
        `position must be from ${head.firstDefinition} to ${head.position}, not ${position}`,
      ]);
    }
    const at = await this.timeToRead(plant, asOf.at);

    const start =
      (await this.snapshots.latest(plant, at, position)) ?? (await this.initial(plant, head));
    const unsaved: Snapshot[] = [];
    let saving = Promise.resolve();
    // The fold goes on while Postgres writes.
    const flush = async (): Promise<void> => {
      await saving;
      saving = this.snapshots.save(plant, position, unsaved.splice(0));
      saving.catch(() => undefined);
    };
    const save = async (state: PlantState): Promise<void> => {
      if (position !== head.position || state.time > now + CLOCK_SKEW) return;
      if (unsaved.push(snapshotOf(state)) === SNAPSHOTS_AT_ONCE) await flush();
    };
    const state = await this.fold(start, { ...head, position }, at, { save });
    await flush();
    await saving;
    return { state, position };
  }

  /** The time that was asked for, or else the present. */
  async timeToRead(plant: string, at?: number): Promise<number> {
    const now = this.clock.now();
    if (at !== undefined && at > now + FURTHEST_YEARS_AHEAD * 366 * DAY)
      throw new InvalidInput([
        `${formatInstant(at)} is more than ${FURTHEST_YEARS_AHEAD} years ahead`,
      ]);
    // A virtual clock has no skew, and a replay must not see even a minute ahead.
    return (
      at ??
      (this.settings.live ? await this.log.latestTime(plant, now, now + CLOCK_SKEW) : now) ??
      now
    );
  }

  async initial(plant: string, { firstDefinition }: Head): Promise<PlantState> {
    return initialState(await this.log.definitionAt(plant, firstDefinition));
  }

  /** Moves a state on to `at`, in place. */
  async fold(
    state: PlantState,
    head: Head,
    at: number,
    { save, observer, following }: FoldOptions = {},
  ): Promise<PlantState> {
    const fold = new Fold(state, observer);
    const saveAfter = async (steps: number): Promise<void> => {
      if (fold.steps < steps) return;
      fold.steps = 0;
      await save?.(state);
    };
    const pauseAt = async (time: number): Promise<void> => {
      await advanceGently(fold, time, () => saveAfter(IDLE_STEPS_BETWEEN_SNAPSHOTS));
      await saveAfter(STEPS_BETWEEN_SNAPSHOTS);
    };

    for await (const page of this.log.inFoldOrder(
      state.definition.id,
      head.position,
      state.time,
      at,
      following,
    ))
      for (const event of page) {
        // A snapshot holds all events of its time or none, so it is taken only between two times.
        const hasWork = fold.steps >= STEPS_BETWEEN_SNAPSHOTS || event.time > state.period.to;
        if (event.time > state.time && hasWork) await pauseAt(event.time - 1);
        if (event.position !== head.firstDefinition) fold.add(event);
      }
    // A snapshot of this very moment is lost to the next event that is a second late.
    if (at - DAY > state.time) await pauseAt(at - DAY);
    await pauseAt(at);
    return state;
  }
}
