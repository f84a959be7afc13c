import { Injectable } from '@nestjs/common';
import {
  Clock,
  conflictReason,
  decodeEvent,
  type Incoming,
  InvalidInput,
  type RawEvent,
  type WellFormed,
} from '@shiftloop/plant';
import { DataSource, In, IsNull, LessThan, MoreThan, Not } from 'typeorm';
import { DeadLetterRow } from '../database/entities';
import { Intake, isSameContent } from '../log/intake';
import { knownFingerprints } from '../log/known-fingerprints';
import type { PageRequest } from '../page';
import { type DeadLetterView, viewDeadLetter } from './dead-letter-view';

export interface DeadLetterFilter {
  plants?: string[];
  status?: 'open' | 'resolved';
}

@Injectable()
export class DeadLetters {
  constructor(
    private readonly database: DataSource,
    private readonly intake: Intake,
    private readonly clock: Clock,
  ) {}

  async page(
    { after, limit, newestFirst }: PageRequest,
    { plants, status }: DeadLetterFilter = {},
  ): Promise<DeadLetterView[]> {
    const rows = await this.database.manager.find(DeadLetterRow, {
      where: {
        ...(plants && { plant: In(plants) }),
        ...(status && { resolvedAt: status === 'open' ? IsNull() : Not(IsNull()) }),
        ...(after !== undefined && { id: (newestFirst ? LessThan : MoreThan)(String(after)) }),
      },
      order: { id: newestFirst ? 'DESC' : 'ASC' },
      take: limit,
    });
    return rows.map(viewDeadLetter);
  }

  async find(id: number): Promise<DeadLetterView | undefined> {
    const row = await this.database.manager.findOneBy(DeadLetterRow, { id: String(id) });
    return row ? viewDeadLetter(row) : undefined;
  }

  /** Whatever the event leaves out is the letter's, so sending it twice stores it once. */
  decode(
    letter: DeadLetterView,
    origin: string,
    correction?: RawEvent,
    plant?: string,
  ): Incoming & WellFormed {
    const raw = correction ?? {
      payload: Buffer.from(letter.payload, letter.encoding),
      attributes: letter.attributes as RawEvent['attributes'],
    };
    const incoming = decodeEvent(raw, {
      origin: `${origin}, dead letter ${letter.id}`,
      id: `dead-letter-${letter.id}`,
      time: Date.parse(letter.receivedAt),
      plant: plant ?? letter.plant,
      onlyThisPlant: plant !== undefined,
    });
    if ('event' in incoming) return incoming;
    throw new InvalidInput([incoming.reason]);
  }

  /** A correction that is refused leaves the letter open, and makes no second one. */
  async resubmit(
    id: number,
    incoming: Incoming & WellFormed,
  ): Promise<{ duplicate: boolean; position: number }> {
    const [known] = (await knownFingerprints(this.database, [incoming])).values();
    if (known !== undefined && !isSameContent(known, incoming))
      throw new InvalidInput([conflictReason(incoming.event)]);
    const { duplicates, rejected, positions } = await this.intake.receive([incoming]);
    if (rejected[0]) throw new InvalidInput([rejected[0].reason]);
    await this.resolve(id);
    return { duplicate: duplicates > 0, position: positions.get(incoming.plant)! };
  }

  async resolve(id: number): Promise<void> {
    await this.database.manager.update(
      DeadLetterRow,
      { id: String(id), resolvedAt: IsNull() },
      { resolvedAt: new Date(this.clock.now()) },
    );
  }
}
