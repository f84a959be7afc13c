import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiProduces, ApiResponse, ApiTags } from '@nestjs/swagger';
import { InvalidInput, kinds, Optional, show } from '@shiftloop/plant';
import { EventLog } from '@shiftloop/store';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Caller, Needs, Who } from '../access/caller';
import { PlantId, QueryOf } from '../http/parameters';
import { Streams } from './streams';

export class StreamQuery {
  @Optional(kinds.integer(0), 'Begin after this log position; by default after the newest')
  after?: number;
}

@ApiTags('Events')
@Controller('v1/plants/:id')
export class StreamController {
  constructor(
    private readonly log: EventLog,
    private readonly streams: Streams,
  ) {}

  @Get('stream')
  @Needs('read')
  @ApiOperation({ summary: 'Follow the log as server-sent events' })
  @ApiHeader({ name: 'Last-Event-ID', required: false, description: 'It outranks `after`' })
  @ApiProduces('text/event-stream')
  @ApiResponse({
    status: 200,
    description: 'A message for each event: its position as the id, and an EventView as the data',
  })
  async stream(
    @PlantId() id: string,
    @QueryOf(StreamQuery) query: StreamQuery,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
    @Who() caller: Caller,
  ): Promise<void> {
    const { position: head } = await this.log.head(id);
    const asked = String(request.headers['last-event-id'] || (query.after ?? head));
    if (!/^\d+$/.test(asked) || Number(asked) > head)
      throw new InvalidInput([
        `the stream can resume after a position from 0 to ${head}, not ${show(asked)}`,
      ]);
    if (request.method === 'HEAD') return void reply.type('text/event-stream').send();
    this.streams.requireRoom();
    reply.hijack();
    // Such as those of CORS, which Fastify no longer sends for a reply that it has let go.
    for (const [name, value] of Object.entries(reply.getHeaders()))
      reply.raw.setHeader(name, value!);
    await this.streams.follow(id, { after: Number(asked), head }, reply.raw, caller);
  }
}
