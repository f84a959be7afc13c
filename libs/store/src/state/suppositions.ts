import { Injectable } from '@nestjs/common';
import {
  eventKey,
  Fold,
  inFoldOrder,
  type LoggedEvent,
  type PlantEvent,
  type PlantState,
} from '@shiftloop/plant';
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
    const supposed = events.map((event, index): LoggedEvent => ({
      ...event,
      position: position + 1 + index,
    }));
    const retractions = supposed.filter((event) => event.type === 'event.retracted');
    const head = await this.log.head(plant);
    const earliest = supposed.reduce((time, event) => Math.min(time, event.time), at);
    const snapshot =
      retractions.length > 0
        ? undefined
        : await this.snapshots.latest(plant, earliest - 1, position);
    const fold = new Fold(snapshot ?? (await this.states.initial(plant, head)));

    const retracted = new Set(retractions.map(({ data }) => eventKey(data)));
    const waiting = supposed.filter((event) => !retracted.has(eventKey(event))).sort(inFoldOrder);
    for await (const event of this.log.inFoldOrder(
      plant,
      position,
      fold.state.time,
      at,
      retractions,
    )) {
      while (waiting[0] && waiting[0].time < event.time) fold.add(waiting.shift()!);
      if (event.position !== head.firstDefinition) fold.add(event);
    }
    for (const event of waiting) fold.add(event);
    return fold.advanceTo(at);
  }
}
