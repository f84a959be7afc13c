import { Body, Controller, Get, Put, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  InvalidInput,
  parseInstant,
  PlantDefinition,
  readPlant,
  show,
  StateView,
  viewState,
} from '@shiftloop/plant';
import { EventLog, Intake, StateReader } from '@shiftloop/store';
import type { FastifyReply } from 'fastify';
import { type Page, pageOf, PageQuery } from '../http/paging';
import { PlantId, QueryOf } from '../http/parameters';
import { Answers, AnswersPage, components } from '../http/schemas';
import { DefinitionReceipt, PlantSummary, StateQuery } from './plant-views';

@ApiTags('Plants')
@Controller('v1/plants')
export class PlantsController {
  constructor(
    private readonly intake: Intake,
    private readonly log: EventLog,
    private readonly states: StateReader,
  ) {}

  @Get()
  @ApiOperation({ summary: 'List plants' })
  @AnswersPage('Plants by id', PlantSummary)
  async list(@QueryOf(PageQuery) query: PageQuery): Promise<Page<PlantSummary>> {
    const rows = await this.log.plants({ after: query.cursor, limit: query.limit + 1 });
    const plants = rows.map(({ id, position, firstDefinition }) => ({
      id,
      position,
      defined: firstDefinition !== null,
    }));
    return pageOf(plants, query, ({ id }) => id);
  }

  @Put(':id')
  @ApiOperation({ summary: 'Define or redefine a plant' })
  @ApiConsumes('application/json', 'application/yaml')
  @ApiBody({ schema: components.refer(PlantDefinition) })
  @Answers('A new plant', DefinitionReceipt, 201)
  @Answers('A plant that existed', DefinitionReceipt)
  async define(
    @PlantId() id: string,
    @Body() body: Buffer | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<DefinitionReceipt> {
    const definition = readPlant(body ?? Buffer.alloc(0));
    if (definition.id !== id)
      throw new InvalidInput([`id is ${show(definition.id)}, but the address names ${show(id)}`]);
    const receipt = await this.intake.define(definition, 'http');
    reply.status(receipt.outcome === 'created' ? 201 : 200);
    return { id, ...receipt };
  }

  @Get(':id')
  @ApiOperation({ summary: "Read a plant's definition" })
  @Answers('The latest definition, with defaults filled in', PlantDefinition)
  async definition(@PlantId() id: string): Promise<PlantDefinition> {
    return this.log.definitionAt(id, (await this.log.head(id)).position);
  }

  @Get(':id/state')
  @ApiOperation({ summary: "Read a plant's state, now or as it was" })
  @Answers('The state', StateView)
  async state(@PlantId() id: string, @QueryOf(StateQuery) query: StateQuery): Promise<StateView> {
    const at = query.at === undefined ? undefined : parseInstant(query.at);
    const { state, position } = await this.states.read(id, { at, position: query.position });
    return viewState(state, position);
  }
}
