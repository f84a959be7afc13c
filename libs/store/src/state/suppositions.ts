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
import { advanceGently } from './advance-gently';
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

    const add = async (event: LoggedEvent): Promise<void> => {
      if (event.time > fold.state.period.to) await advanceGently(fold, event.time - 1);
      fold.add(event);
    };
    const retracted = new Set(retractions.map(({ data }) => eventKey(data)));
    const waiting = supposed.filter((event) => !retracted.has(eventKey(event))).sort(inFoldOrder);
    for await (const page of this.log.inFoldOrder(
      plant,
      position,
      fold.state.time,
      at,
      retractions,
    ))
      for (const event of page) {
        while (waiting[0] && waiting[0].time < event.time) await add(waiting.shift()!);
        if (event.position !== head.firstDefinition) await add(event);
      }
    for (const event of waiting) await add(event);
    await advanceGently(fold, at);
    return fold.state;
  }
}
