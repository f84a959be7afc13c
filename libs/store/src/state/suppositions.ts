import { Injectable } from '@nestjs/common';
import type { LoggedEvent, PlantEvent, PlantState } from '@shiftloop/plant';
import { EventLog } from '../log/event-log';
import { Snapshots } from './snapshots';
import { StateReader } from './state-reader';

/** Folds the log together with events that are not in it. It only reads. */
@Injectable()
export class Suppositions {
  constructor(
    private readonly log: EventLog,
    private readonly snapshots: Snapshots,
    private readonly states: StateReader,
  ) {}

  /** The supposed events get the positions after `position`. */
  async stateWith(
    plant: string,
    events: PlantEvent[],
    { at, position }: { at: number; position: number },
  ): Promise<PlantState> {
    const following = events.map((event, index): LoggedEvent => ({
      ...event,
      position: position + 1 + index,
    }));
    const head = { ...(await this.log.head(plant)), position };
    const earliest = events.reduce((time, event) => Math.min(time, event.time), at);
    const snapshot = events.some(({ type }) => type === 'event.retracted')
      ? undefined
      : await this.snapshots.latest(plant, earliest - 1, position);
    const start = snapshot ?? (await this.states.initial(plant, head));
    return this.states.fold(start, head, at, { following });
  }
}
