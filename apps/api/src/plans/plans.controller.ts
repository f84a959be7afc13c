import { Controller, Get, HttpCode, NotFoundException, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Plan, show } from '@shiftloop/plant';
import { EventLog } from '@shiftloop/store';
import { Needs } from '../access/caller';
import {
  mapPage,
  OrderedPageQuery,
  type Page,
  pageOf,
  PageQuery,
  pageRequest,
} from '../http/paging';
import { PlantId, QueryOf } from '../http/parameters';
import { Answers, AnswersPage } from '../http/schemas';
import { ActionFeed, ActionPage } from './action-feed';
import { PlanRequests } from './plan-requests';

@ApiTags('Plans')
@Controller('v1/plants/:id')
export class PlansController {
  constructor(
    private readonly log: EventLog,
    private readonly requests: PlanRequests,
    private readonly feed: ActionFeed,
  ) {}

  @Get('plans')
  @Needs('read')
  @ApiOperation({ summary: 'List plans and their revisions' })
  @AnswersPage('Plans in the order of issue', Plan)
  async list(
    @PlantId() id: string,
    @QueryOf(OrderedPageQuery) query: OrderedPageQuery,
  ): Promise<Page<Plan>> {
    await this.log.head(id);
    const events = await this.log.page(id, pageRequest(query), 'plan.issued');
    return mapPage(
      pageOf(events, query, ({ position }) => position),
      ({ data }) => data,
    );
  }

  @Get('plans/current')
  @Needs('read')
  @ApiOperation({ summary: 'Read the plan in force' })
  @Answers('The newest plan', Plan)
  async current(@PlantId() id: string): Promise<Plan> {
    await this.log.head(id);
    const event = await this.log.latestPlan(id);
    if (!event) throw new NotFoundException(`plant ${show(id)} has no plan yet`);
    return event.data;
  }

  @Post('plans')
  @Needs('plan')
  @HttpCode(200)
  @ApiOperation({ summary: 'Replan now' })
  @Answers('The new revision, or the plan in force if nothing is new', Plan)
  async replan(@PlantId() id: string): Promise<Plan> {
    await this.requests.replan(id);
    return this.current(id);
  }

  @Get('actions')
  @Needs('read')
  @ApiOperation({ summary: 'Follow issued and withdrawn actions' })
  @Answers('The messages of the actions topic, in order', ActionPage)
  async actions(@PlantId() id: string, @QueryOf(PageQuery) query: PageQuery): Promise<ActionPage> {
    await this.log.head(id);
    return this.feed.page(id, query);
  }
}
