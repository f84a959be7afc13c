import { Injectable } from '@nestjs/common';
import {
  Clock,
  conflictReason,
  fingerprintOf,
  type Incoming,
  keyOf,
  OWN_SOURCE,
  type PlantDefinition,
  type Reference,
  type WellFormed,
} from '@shiftloop/plant';
import { DataSource, type EntityManager } from 'typeorm';
import { EventRow } from '../database/entities';
import { inTransaction } from '../database/transactions';
import { type Refusal, storeDeadLetters } from '../dead-letters/store-dead-letters';
import { ERASED, nameFilter } from '../erasure/erased-names';
import { StoreSettings } from '../settings';
import { HeadStart } from '../state/head-start';
import { StoreMetrics } from '../store-metrics';
import { knownFingerprints } from './known-fingerprints';
import { type Appended, type Entry, LogWriter } from './log-writer';
import { selectEvents } from './select-events';

const LARGE_BATCH = 500;
const UNIQUE_VIOLATION = '23505';

export function isSameContent(stored: string, sent: WellFormed): boolean {
  return [sent.fingerprint, sent.formerFingerprint, ERASED].includes(stored);
}

export interface Receipt {
  accepted: number;
  duplicates: number;
  rejected: { index: number; reason: string }[];
  /** The head of each log that was written to. */
  positions: Map<string, number>;
}

interface Stored extends Receipt {
  appended: Appended;
}

export interface Definition {
  outcome: 'created' | 'changed' | 'unchanged';
  position: number;
  /** Without the names that were erased. */
  stored: PlantDefinition;
}

/** Throws if a definition must not replace the stored one, which a new plant lacks. */
export type Precondition = (stored: PlantDefinition | undefined) => void;

/** The way into the log. Each call is one transaction: when it resolves, the input may be acknowledged. */
@Injectable()
export class Intake {
  private hadDuplicates = false;
  constructor(
    private readonly database: DataSource,
    private readonly clock: Clock,
    private readonly settings: StoreSettings,
    private readonly metrics: StoreMetrics,
    private readonly headStart: HeadStart,
  ) {}

  async receive(batch: Incoming[]): Promise<Receipt> {
    const { appended, ...receipt } = await this.storeExpectingNews(batch);
    // A replay reads each period's state in turn, and stores its snapshots then.
    if (this.settings.live) for (const [plant, own] of appended) this.headStart.offer(plant, own);
    const { events } = this.metrics;
    events.inc({ outcome: 'accepted' }, receipt.accepted);
    events.inc({ outcome: 'duplicate' }, receipt.duplicates);
    events.inc({ outcome: 'dead_letter' }, receipt.rejected.length);
    return receipt;
  }

  /** A large batch rarely holds a key that is known or repeated, so the log's own index is left to find one. */
  private async storeExpectingNews(batch: Incoming[]): Promise<Stored> {
    if (batch.length >= LARGE_BATCH && !this.hadDuplicates) {
      try {
        return await this.store(batch, { lookUp: false });
      } catch (error) {
        if ((error as { code?: string }).code !== UNIQUE_VIOLATION) throw error;
      }
    }
    const receipt = await this.store(batch, { lookUp: true });
    if (batch.length >= LARGE_BATCH) this.hadDuplicates = receipt.duplicates > 0;
    return receipt;
  }

  private store(batch: Incoming[], { lookUp }: { lookUp: boolean }): Promise<Stored> {
    const wellFormed = batch.filter((incoming) => 'event' in incoming);
    const plants = new Set(wellFormed.map(({ plant }) => plant));
    return inTransaction(this.database, async (transaction) => {
      const writer = await LogWriter.lock(transaction, plants);
      const known = lookUp ? await knownFingerprints(transaction, wellFormed) : undefined;
      const withoutErasedNames = await nameFilter(transaction, wellFormed);
      const entries: Entry[] = [];
      const refusals: (Refusal & { index: number })[] = [];

      batch.forEach((incoming, index) => {
        if (!('event' in incoming)) return void refusals.push({ ...incoming, index });
        const sent = withoutErasedNames(incoming);
        const { plant, event, fingerprint } = sent;
        const earlier = known && register(known, sent);
        if (earlier === undefined) {
          entries.push({ plant, event, fingerprint, origin: incoming.delivery.origin });
        } else if (!isSameContent(earlier, sent)) {
          refusals.push({ ...incoming, index, reason: conflictReason(event) });
        }
      });

      const now = this.clock.now();
      const appended = await writer.append(entries, now, this.settings);
      await storeDeadLetters(transaction, refusals, now, this.settings);
      return {
        appended,
        accepted: entries.length,
        duplicates: batch.length - entries.length - refusals.length,
        rejected: refusals.map(({ index, reason }) => ({ index, reason })),
        positions: new Map([...plants].map((plant) => [plant, writer.head(plant)])),
      };
    });
  }

  /** Of several controllers that computed the same reference, the first one's is stored. */
  recordReference(plant: string, reference: Reference): Promise<void> {
    const fingerprint = fingerprintOf([reference.plantPrint, reference.demandPrint]);
    return inTransaction(this.database, async (transaction) => {
      const writer = await LogWriter.lock(transaction, [plant]);
      const latest = await latestOf(transaction, plant, 'reference.computed');
      if (latest?.fingerprint === fingerprint) return;
      const now = this.clock.now();
      const id = `reference-${writer.head(plant) + 1}`;
      const event = {
        source: OWN_SOURCE,
        id,
        type: 'reference.computed',
        time: Math.max(now, latest?.time.getTime() ?? 0),
        data: reference,
      } as const;
      await writer.append(
        [{ plant, event, fingerprint, origin: 'controller' }],
        now,
        this.settings,
      );
    });
  }

  /** The precondition is checked under the plant's lock, so of two writers who read the same, one fails. */
  define(
    definition: PlantDefinition,
    origin: string,
    precondition?: Precondition,
  ): Promise<Definition> {
    const plant = definition.id;
    return inTransaction(this.database, async (transaction) => {
      const writer = await LogWriter.lock(transaction, [plant]);
      const latest = await latestOf(transaction, plant, 'plant.defined');
      if (precondition) precondition(latest ? await definitionIn(transaction, latest) : undefined);

      const position = writer.head(plant) + 1;
      const now = this.clock.now();
      // Never before the last one, even if another replica's clock is ahead: the newest must win.
      const time = Math.max(now, latest?.time.getTime() ?? 0);
      const event = {
        source: OWN_SOURCE,
        id: `definition-${position}`,
        type: 'plant.defined',
        time,
        data: definition,
      } as const;
      const sent = { plant, event, fingerprint: fingerprintOf(definition) };
      const entry = (await nameFilter(transaction, [sent]))(sent);
      const stored = entry.event.data as PlantDefinition;
      if (latest?.fingerprint === entry.fingerprint)
        return { outcome: 'unchanged', position: writer.head(plant), stored };
      await writer.append([{ ...entry, origin }], now, this.settings);
      if (latest) return { outcome: 'changed', position, stored };

      await writer.markDefined(plant);
      return { outcome: 'created', position, stored };
    });
  }
}

/** Returns the fingerprint that the event's key is known with. If there is none, it is this event's from now on. */
function register(
  known: Map<string, string>,
  { plant, event, fingerprint }: WellFormed,
): string | undefined {
  const key = keyOf(plant, event.source, event.id);
  const earlier = known.get(key);
  if (earlier === undefined) known.set(key, fingerprint);
  return earlier;
}

async function definitionIn(
  transaction: EntityManager,
  { plant, position }: EventRow,
): Promise<PlantDefinition> {
  const [event] = await selectEvents(transaction, 'plant = $1 AND position = $2', [
    plant,
    position,
  ]);
  return event!.data as PlantDefinition;
}

function latestOf(
  transaction: EntityManager,
  plant: string,
  type: EventRow['type'],
): Promise<EventRow | null> {
  return transaction.findOne(EventRow, {
    select: { plant: true, position: true, fingerprint: true, time: true },
    where: { plant, type },
    order: { position: 'DESC' },
  });
}
