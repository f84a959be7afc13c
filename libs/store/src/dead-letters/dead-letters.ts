import { Injectable } from '@nestjs/common';
import { DataSource, LessThan, MoreThan } from 'typeorm';
import { DeadLetterRow } from '../database/entities';
import type { PageRequest } from '../page';
import { type DeadLetterView, viewDeadLetter } from './dead-letter-view';

@Injectable()
export class DeadLetters {
  constructor(private readonly database: DataSource) {}

  async page(
    { after, limit, newestFirst }: PageRequest,
    plant?: string,
  ): Promise<DeadLetterView[]> {
    const rows = await this.database.manager.find(DeadLetterRow, {
      where: {
        ...(plant !== undefined && { plant }),
        ...(after !== undefined && { id: (newestFirst ? LessThan : MoreThan)(String(after)) }),
      },
      order: { id: newestFirst ? 'DESC' : 'ASC' },
      take: limit,
    });
    return rows.map(viewDeadLetter);
  }
}
