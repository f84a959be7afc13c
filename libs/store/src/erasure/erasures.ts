import { Injectable } from '@nestjs/common';
import { Clock, Field, kinds, OWN_SOURCE } from '@shiftloop/plant';
import { DataSource, type EntityManager } from 'typeorm';
import { inTransaction } from '../database/transactions';
import { knownFingerprints } from '../log/known-fingerprints';
import { LogWriter } from '../log/log-writer';
import { selectEvents } from '../log/select-events';
import { StoreSettings } from '../settings';
import { StateReader } from '../state/state-reader';
import { channelsOf } from '../outbox/channels';
import { erasureId, namedWorkersIn, withoutNames } from './erased-names';

export class Erasure {
  @Field(kinds.integer(0), 'Those that held the name') events!: number;
  @Field(kinds.integer(0)) deadLetters!: number;
}

const PAGE = 50;
const MARK = '[erased]';

/** The one thing that changes the log. No rule of the fold reads a name, so every plan and rebuild still holds. */
@Injectable()
export class Erasures {
  constructor(
    private readonly database: DataSource,
    private readonly clock: Clock,
    private readonly settings: StoreSettings,
    private readonly states: StateReader,
  ) {}

  /** Undefined if the plant has never heard of the worker. */
  async eraseName(plant: string, worker: string, origin: string): Promise<Erasure | undefined> {
    const { state } = await this.states.read(plant);
    if (kinds.identifier.complaint(worker)) return undefined;
    return inTransaction(this.database, async (transaction) => {
      const writer = await LogWriter.lock(transaction, [plant]);
      const { events, names } = await eraseFromLog(transaction, plant, worker);
      if (events === 0 && !state.workers.has(worker)) return undefined;
      const deadLetters =
        names.size > 0 ? await eraseFromDeadLetters(transaction, plant, names) : 0;
      await transaction.query('DELETE FROM snapshots WHERE plant = $1', [plant]);
      const now = this.clock.now();
      const event = {
        source: OWN_SOURCE,
        id: erasureId(worker),
        type: 'worker.erased',
        time: now,
        data: { worker },
      } as const;
      if ((await knownFingerprints(transaction, [{ plant, event }])).size === 0)
        await writer.append([{ plant, event, fingerprint: '', origin }], now, this.settings);
      return { events, deadLetters };
    });
  }
}

async function eraseFromLog(
  transaction: EntityManager,
  plant: string,
  worker: string,
): Promise<{ events: number; names: Set<string> }> {
  const found = { events: 0, names: new Set<string>() };
  for (let after: number | undefined = 0; after !== undefined;) {
    const page: Awaited<ReturnType<typeof selectEvents>> = await selectEvents(
      transaction,
      `plant = $1 AND position > $2
         AND (type = 'plant.defined' OR (type = 'worker.joined' AND data->>'worker' = $3))
       ORDER BY position LIMIT ${PAGE}`,
      [plant, after, worker],
    );
    for (const logged of page) {
      const named = namedWorkersIn(logged).find(({ id }) => id === worker);
      if (!named) continue;
      found.names.add(named.name);
      found.events++;
      const { event, fingerprint } = withoutNames(
        { plant, event: logged, fingerprint: '' },
        (id) => id === worker,
      );
      await transaction.query(
        'UPDATE events SET data = $3, fingerprint = $4 WHERE plant = $1 AND position = $2',
        [plant, logged.position, JSON.stringify(event.data), fingerprint],
      );
    }
    after = page.at(-1)?.position;
  }
  return found;
}

/** Dead letters are bytes that nobody could parse, so the name is looked for as text. */
async function eraseFromDeadLetters(
  transaction: EntityManager,
  plant: string,
  names: Set<string>,
): Promise<number> {
  const spellings = [...names].flatMap((name) => {
    const quoted = JSON.stringify(name).slice(1, -1);
    const ascii = quoted.replace(
      /[^\0-\x7f]/g,
      (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    return [name, quoted, ascii];
  });
  const blot = (text: string, asStored: (spelling: string) => string = String): string =>
    spellings.reduce((rest, spelling) => {
      const literal = asStored(spelling).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      return rest.replace(new RegExp(`(?<![a-z\\d])${literal}(?![a-z\\d])`, 'gi'), MARK);
    }, text);
  // Latin-1 keeps every byte of a payload as it is.
  const asBytes = (spelling: string): string => Buffer.from(spelling).toString('latin1');

  let changed = 0;
  for (let after: string | undefined = '0'; after !== undefined;) {
    const rows: { id: string; payload: Buffer; reason: string }[] = await transaction.query(
      `SELECT id, payload, reason FROM dead_letters WHERE (plant = $1 OR plant IS NULL) AND id > $2
       ORDER BY id LIMIT ${PAGE}`,
      [plant, after],
    );
    for (const { id, payload, reason } of rows) {
      const clean = Buffer.from(blot(payload.toString('latin1'), asBytes), 'latin1');
      if (clean.equals(payload)) continue;
      changed++;
      await transaction.query('UPDATE dead_letters SET payload = $2, reason = $3 WHERE id = $1', [
        id,
        clean,
        blot(reason),
      ]);
      await transaction.query(
        `DELETE FROM outbox WHERE channel = ANY($2) AND message LIKE '{"id":' || $1 || ',%'`,
        [id, channelsOf('deadLetters')],
      );
    }
    after = rows.at(-1)?.id;
  }
  return changed;
}
