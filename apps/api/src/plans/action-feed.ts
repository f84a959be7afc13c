import { Injectable } from '@nestjs/common';
import { ActionEvent, actionEventsOf, Field, kinds } from '@shiftloop/plant';
import { EventLog } from '@shiftloop/store';
import { cursorNumbers, type PageQuery } from '../http/paging';

export class ActionPage {
  @Field(kinds.listOf(kinds.shape(ActionEvent))) items!: ActionEvent[];
  @Field(kinds.nullable(kinds.identifier), 'Null on the last page') nextCursor!: string | null;
  @Field(kinds.identifier, 'The cursor with which to ask for later actions') resumeCursor!: string;
}

const PLANS_AT_ONCE = 20;

/** The messages of the actions topic, for clients without Kafka. A cursor is a plan's position and a count. */
@Injectable()
export class ActionFeed {
  constructor(private readonly log: EventLog) {}

  async page(plant: string, { cursor = '0.0', limit }: PageQuery): Promise<ActionPage> {
    const [start = 0, seen = 0] = cursorNumbers(cursor, 2);
    const items: ActionEvent[] = [];
    let resumeCursor = cursor;
    for (let after = start - 1; ;) {
      const plans = await this.log.page(plant, { after, limit: PLANS_AT_ONCE }, 'plan.issued');
      for (const { position, data } of plans) {
        for (const [index, event] of actionEventsOf(data).entries()) {
          if (position === start && index < seen) continue;
          if (items.length === limit) return { items, nextCursor: resumeCursor, resumeCursor };
          items.push(event);
          resumeCursor = `${position}.${index + 1}`;
        }
        after = position;
      }
      if (plans.length < PLANS_AT_ONCE) return { items, nextCursor: null, resumeCursor };
    }
  }
}
