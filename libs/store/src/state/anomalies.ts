import { Injectable } from '@nestjs/common';
import {
  type AnomalyView,
  type LoggedEvent,
  show,
  viewAnomalies,
  viewAnomaly,
} from '@shiftloop/plant';
import { EventLog } from '../log/event-log';
import type { PageRequest } from '../page';
import { StateReader } from './state-reader';

/** Events that are in the log but not, or not wholly, in the present state. */
@Injectable()
export class Anomalies {
  constructor(
    private readonly log: EventLog,
    private readonly states: StateReader,
  ) {}

  async page(plant: string, page: PageRequest): Promise<AnomalyView[]> {
    const row = await this.log.find(plant);
    if (row && row.firstDefinition === null) {
      const events = await this.log.page(plant, page);
      return events.map((event) =>
        viewAnomaly(plant, 'waiting', event, `unknown plant ${show(plant)}`),
      );
    }
    const { state } = await this.states.read(plant);
    const pending = await this.log.pending(plant, state.time, page);
    return [
      ...viewAnomalies(state),
      ...pending.map((event) => viewAnomaly(plant, 'waiting', event, whyPending(event))),
    ]
      .filter(({ position }) => position > (page.after ?? 0))
      .sort((a, b) => a.position - b.position)
      .slice(0, page.limit);
  }
}

function whyPending(event: LoggedEvent): string {
  return event.type === 'event.retracted'
    ? `unknown event ${show(event.data.id)} from ${show(event.data.source)}`
    : 'its time lies in the future, and it applies from then on';
}
