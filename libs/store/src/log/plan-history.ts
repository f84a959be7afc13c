import { Injectable } from '@nestjs/common';
import { formatInstant, type LoggedEvent, type Plan, type PlantState } from '@shiftloop/plant';
import { DataSource } from 'typeorm';
import { selectEvents } from './select-events';

const NEWEST = 'ORDER BY position DESC LIMIT 1';

/** Finds earlier plans, and what happened between them. */
@Injectable()
export class PlanHistory {
  constructor(private readonly database: DataSource) {}

  byId(plant: string, id: string): Promise<LoggedEvent<'plan.issued'> | undefined> {
    return this.one(plant, `data->>'id' = $2 ${NEWEST}`, id);
  }

  before(plant: string, position: number): Promise<LoggedEvent<'plan.issued'> | undefined> {
    return this.one(plant, `position < $2 ${NEWEST}`, position);
  }

  /** The plan for the state's period, as it stood at the state's time. */
  async inForce(
    { definition, time, period }: PlantState,
    position: number,
  ): Promise<Plan | undefined> {
    const latest = await this.one(
      definition.id,
      'time <= $2 AND position + 0 <= $3 ORDER BY time DESC, position DESC LIMIT 1',
      formatInstant(time),
      position,
    );
    return latest?.data.period.from === formatInstant(period.from) ? latest.data : undefined;
  }

  /** The events that the later plan knew and the earlier did not, newest first. */
  newsBetween(earlier: Plan, later: Plan, limit: number): Promise<LoggedEvent[]> {
    return selectEvents(
      this.database,
      `plant = $1 AND type <> 'plan.issued' AND position <= $3 AND (time <= $5 OR type = 'event.retracted') AND (position > $2 OR (time > $4 AND time <= $5))
       ORDER BY position DESC LIMIT $6`,
      [later.plant, earlier.position, later.position, earlier.at, later.at, limit],
    );
  }

  private async one(
    plant: string,
    condition: string,
    ...parameters: unknown[]
  ): Promise<LoggedEvent<'plan.issued'> | undefined> {
    const [event] = await selectEvents<'plan.issued'>(
      this.database,
      `plant = $1 AND type = 'plan.issued' AND ${condition}`,
      [plant, ...parameters],
    );
    return event;
  }
}
