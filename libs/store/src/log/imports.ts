import { Injectable } from '@nestjs/common';
import { Clock, decodeEvent, type Incoming, keyOf, show, type WellFormed } from '@shiftloop/plant';
import { DataSource } from 'typeorm';
import { StoreSettings } from '../settings';
import { Intake } from './intake';
import { knownFingerprints } from './known-fingerprints';
import { type Entry, LogWriter } from './log-writer';

type Decoded = Incoming & WellFormed;

export interface ImportReceipt {
  accepted: number;
  duplicates: number;
  /** Events of earlier imports whose rows are now cancelled. */
  retracted: number;
}

/** Bulk ways into the log. */
@Injectable()
export class Imports {
  constructor(
    private readonly database: DataSource,
    private readonly intake: Intake,
    private readonly clock: Clock,
    private readonly settings: StoreSettings,
  ) {}

  /** An imported event's id is its content, so a known id is a duplicate whatever time it was given then. */
  async add(
    { events, withdrawn }: { events: Decoded[]; withdrawn: Decoded[] },
    origin = 'import',
  ): Promise<ImportReceipt> {
    const retractions = withdrawn.map((incoming) => this.retractionOf(incoming));
    const known = await knownFingerprints(this.database, [...events, ...withdrawn, ...retractions]);
    const isKnown = ({ plant, event }: WellFormed): boolean =>
      known.has(keyOf(plant, event.source, event.id));
    const due = retractions.filter(
      (retraction, index) => isKnown(withdrawn[index]!) && !isKnown(retraction),
    );
    const { accepted } = await this.intake.receive(
      [...events.filter((incoming) => !isKnown(incoming)), ...due].map((incoming) => ({
        ...incoming,
        delivery: { ...incoming.delivery, origin },
      })),
    );
    const added = Math.max(0, accepted - due.length);
    return { accepted: added, duplicates: events.length - added, retracted: due.length };
  }

  /** Writes an exported log back, position for position, in one transaction. The plant must not exist. */
  restore(plant: string, batches: AsyncIterable<Entry[]>): Promise<number> {
    return this.database.transaction(async (transaction) => {
      const writer = await LogWriter.lock(transaction, [plant]);
      if (writer.head(plant) > 0)
        throw new Error(`this database already holds the plant ${show(plant)}`);
      for await (const entries of batches)
        await writer.append(entries, this.clock.now(), this.settings);
      await writer.markDefined(plant);
      return writer.head(plant);
    });
  }

  private retractionOf({ plant, event: { source, id }, delivery }: Decoded): Decoded {
    const retraction = {
      source,
      id: `${id}-cancelled`,
      type: 'event.retracted',
      data: { source, id },
    };
    return decodeEvent(
      { payload: Buffer.from(JSON.stringify(retraction)) },
      { ...delivery, plant, time: this.clock.now() },
    ) as Decoded;
  }
}
