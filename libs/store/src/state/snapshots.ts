import { Injectable } from '@nestjs/common';
import {
  deserializeState,
  formatInstant,
  type PlantState,
  serializeState,
  STATE_VERSION,
} from '@shiftloop/plant';
import { DataSource } from 'typeorm';
import { timeArray } from '../database/arrays';
import { SnapshotRow } from '../database/entities';
import { inTransaction } from '../database/transactions';

export interface Snapshot {
  time: number;
  text: string;
}

export function snapshotOf(state: PlantState): Snapshot {
  return { time: state.time, text: serializeState(state) };
}

/** Stored states. Every one in the table agrees with the whole log as it is committed. */
@Injectable()
export class Snapshots {
  constructor(private readonly database: DataSource) {}

  async latest(plant: string, time: number, position: number): Promise<PlantState | undefined> {
    const [row] = await this.database.query<Pick<SnapshotRow, 'state'>[]>(
      `SELECT state FROM snapshots WHERE plant = $1 AND version = $2 AND time <= $3 AND position <= $4
       ORDER BY time DESC LIMIT 1`,
      [plant, STATE_VERSION, new Date(time), position],
    );
    return row ? deserializeState(row.state) : undefined;
  }

  /** Stores states that were folded as of `position`, but none that a later event has outdated already. */
  async save(plant: string, position: number, snapshots: Snapshot[]): Promise<void> {
    if (snapshots.length === 0) return;
    const values = snapshots.map(
      (_, index) => `($1, $2, $3, $${2 * index + 4}, $${2 * index + 5})`,
    );
    await inTransaction(this.database, async (transaction) => {
      // The slow part comes before the lock, for which appends wait. Nobody sees it until the commit.
      await transaction.query(
        `INSERT INTO snapshots (plant, version, position, time, state) VALUES ${values.join(', ')}
         ON CONFLICT DO NOTHING`,
        [
          plant,
          STATE_VERSION,
          position,
          ...snapshots.flatMap(({ time, text }) => [formatInstant(time), text]),
        ],
      );
      // Without the lock, an append could delete outdated snapshots just before these appear.
      // It need not be held until the disk has them, since a snapshot that is lost is made again.
      await transaction.query(
        `SELECT set_config('synchronous_commit', 'off', true) FROM plants WHERE id = $1 FOR SHARE`,
        [plant],
      );
      await transaction.query(
        `DELETE FROM snapshots WHERE plant = $1 AND position = $2 AND time = ANY($3) AND time >= (
           SELECT min(CASE WHEN type IN ('event.retracted', 'worker.erased') THEN '-infinity' ELSE time END)
           FROM events WHERE plant = $1 AND position > $2)`,
        [plant, position, timeArray(snapshots.map(({ time }) => time))],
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
