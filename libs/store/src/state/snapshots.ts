import { Injectable } from '@nestjs/common';
import {
  deserializeState,
  formatInstant,
  type PlantState,
  serializeState,
  STATE_VERSION,
} from '@shiftloop/plant';
import { DataSource, LessThanOrEqual } from 'typeorm';
import { SnapshotRow } from '../database/entities';
import { inTransaction } from '../database/transactions';

/** Stored states. Every one in the table agrees with the whole log as it is committed. */
@Injectable()
export class Snapshots {
  constructor(private readonly database: DataSource) {}

  async latest(plant: string, time: number, position: number): Promise<PlantState | undefined> {
    const row = await this.database.manager.findOne(SnapshotRow, {
      where: {
        plant,
        version: STATE_VERSION,
        time: LessThanOrEqual(new Date(time)),
        position: LessThanOrEqual(position),
      },
      order: { time: 'DESC' },
    });
    return row ? deserializeState(row.state) : undefined;
  }

  /** Stores a state that was folded as of `position`, unless a later event has outdated it already. */
  async save(state: PlantState, position: number): Promise<void> {
    const { id: plant } = state.definition;
    const parameters = [
      plant,
      formatInstant(state.time),
      STATE_VERSION,
      position,
      serializeState(state),
    ];
    await inTransaction(this.database, async (transaction) => {
      // Without the lock, an append could delete outdated snapshots just before this one appears.
      await transaction.query('SELECT FROM plants WHERE id = $1 FOR SHARE', [plant]);
      await transaction.query(
        `INSERT INTO snapshots (plant, time, version, position, state)
         SELECT $1, $2, $3, $4, $5 WHERE NOT EXISTS (
           SELECT FROM events WHERE plant = $1 AND position > $4 AND (time <= $2 OR type IN ('event.retracted', 'worker.erased')))
         ON CONFLICT DO NOTHING`,
        parameters,
      );
    });
  }

  async times(plant: string): Promise<number[]> {
    const rows = await this.database.manager.find(SnapshotRow, {
      select: { time: true },
      where: { plant, version: STATE_VERSION },
      order: { time: 'ASC' },
    });
    return rows.map(({ time }) => time.getTime());
  }

  async dropAll(plant: string): Promise<void> {
    await this.database.manager.delete(SnapshotRow, { plant });
  }
}
