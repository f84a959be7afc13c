import {
  Body,
  ConflictException,
  Controller,
  Get,
  HttpCode,
  NotFoundException,
  Param,
  Post,
} from '@nestjs/common';
import { ApiBody, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Field, kinds, Optional, show } from '@shiftloop/plant';
import { DeadLetters, DeadLetterView } from '@shiftloop/store';
import { Caller, Needs, Who } from '../access/caller';
import { OrderedPageQuery, type Page, pageOf, pageRequest } from '../http/paging';
import { QueryOf } from '../http/parameters';
import { Answers, AnswersPage } from '../http/schemas';

const { flag, identifier, integer, oneOf } = kinds;

export class DeadLetterQuery extends OrderedPageQuery {
  @Optional(identifier) plant?: string;
  @Optional(oneOf(['open', 'resolved'])) status?: 'open' | 'resolved';
}

export class ResubmissionQuery {
  @Optional(identifier, "By default the event's subject, or the letter's plant") plant?: string;
}

export class Resubmission {
  @Field(identifier) plant!: string;
  @Field(flag, 'The log held the event already') duplicate!: boolean;
  @Field(integer(0), 'The head of the log') position!: number;
}

@ApiTags('Dead letters')
@Controller('v1/dead-letters')
export class DeadLettersController {
  constructor(private readonly deadLetters: DeadLetters) {}

  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'List malformed and conflicting input' })
  @AnswersPage('Dead letters by id', DeadLetterView)
  async list(
    @QueryOf(DeadLetterQuery) query: DeadLetterQuery,
    @Who() caller: Caller,
  ): Promise<Page<DeadLetterView>> {
    const { plant, status } = query;
    if (plant !== undefined) caller.requirePlant(plant);
    const plants = plant === undefined ? caller.plants : [plant];
    return pageOf(
      await this.deadLetters.page(pageRequest(query), { plants, status }),
      query,
      ({ id }) => id,
    );
  }

  @Post(':letter/resubmit')
  @Needs('ingest')
  @HttpCode(200)
  @ApiOperation({ summary: 'Send the corrected event, or with no body the letter as it is' })
  @ApiBody({ required: false, schema: { type: 'object' } })
  @Answers('The event is stored, and the letter resolved', Resubmission)
  async resubmit(
    @Param('letter') id: string,
    @Body() body: Buffer | undefined,
    @QueryOf(ResubmissionQuery) query: ResubmissionQuery,
    @Who() caller: Caller,
  ): Promise<Resubmission> {
    const letter = await this.find(id, caller);
    if (letter.resolvedAt) throw new ConflictException(`it was resolved at ${letter.resolvedAt}`);
    const correction = body?.length ? { payload: body } : undefined;
    const incoming = this.deadLetters.decode(letter, caller.origin, correction, query.plant);
    caller.requirePlant(incoming.plant);
    return { plant: incoming.plant, ...(await this.deadLetters.resubmit(letter.id, incoming)) };
  }

  @Post(':letter/dismiss')
  @Needs('ingest')
  @HttpCode(200)
  @ApiOperation({ summary: 'Resolve a letter without an event. It is kept' })
  @Answers('The letter', DeadLetterView)
  async dismiss(@Param('letter') id: string, @Who() caller: Caller): Promise<DeadLetterView> {
    await this.deadLetters.resolve((await this.find(id, caller)).id);
    return this.find(id, caller);
  }

  private async find(id: string, caller: Caller): Promise<DeadLetterView> {
    const letter = /^\d{1,15}$/.test(id) ? await this.deadLetters.find(Number(id)) : undefined;
    if (!letter) throw new NotFoundException(`there is no dead letter ${show(id)}`);
    caller.requirePlant(letter.plant);
    return letter;
  }
}
