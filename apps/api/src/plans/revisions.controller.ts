import { Controller, Get, NotFoundException, Param } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  differenceOf,
  EventView,
  Field,
  kinds,
  type LoggedEvent,
  Optional,
  Plan,
  PlanDifference,
  show,
  viewEvent,
} from '@shiftloop/plant';
import { EventLog, PlanHistory } from '@shiftloop/store';
import { Needs } from '../access/caller';
import { PlantId, QueryOf } from '../http/parameters';
import { Answers } from '../http/schemas';

const { flag, identifier, listOf, shape } = kinds;

const MOST_CAUSES = 200;

export class DifferenceQuery {
  @Optional(identifier, 'An earlier plan; by default the one just before') against?: string;
}

export class RevisionDifference extends PlanDifference {
  @Field(identifier) earlier!: string;
  @Field(identifier) later!: string;
  @Field(listOf(shape(EventView)), 'The events that only the later plan knew, newest first')
  causes!: EventView[];
  @Field(flag, `There are more than these ${MOST_CAUSES}`) moreCauses!: boolean;
}

@ApiTags('Plans')
@Controller('v1/plants/:id/plans/:plan')
export class RevisionsController {
  constructor(
    private readonly log: EventLog,
    private readonly history: PlanHistory,
  ) {}

  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'Read one plan' })
  @Answers('The plan', Plan)
  async plan(@PlantId() id: string, @Param('plan') plan: string): Promise<Plan> {
    return (await this.find(id, plan)).data;
  }

  @Get('diff')
  @Needs('read')
  @ApiOperation({ summary: 'Compare two revisions' })
  @Answers('The difference, and the events that caused it', RevisionDifference)
  async difference(
    @PlantId() id: string,
    @Param('plan') plan: string,
    @QueryOf(DifferenceQuery) { against }: DifferenceQuery,
  ): Promise<RevisionDifference> {
    const one = await this.find(id, plan);
    const other = await (against === undefined
      ? this.history.before(id, one.position)
      : this.find(id, against));
    if (!other) throw new NotFoundException(`no plan comes before ${show(one.data.id)}`);
    const [earlier, later] =
      other.position <= one.position ? [other.data, one.data] : [one.data, other.data];
    const causes = await this.history.newsBetween(earlier, later, MOST_CAUSES + 1);
    return {
      earlier: earlier.id,
      later: later.id,
      ...differenceOf(earlier, later),
      causes: causes.slice(0, MOST_CAUSES).map((event) => viewEvent(id, event)),
      moreCauses: causes.length > MOST_CAUSES,
    };
  }

  private async find(plant: string, plan: string): Promise<LoggedEvent<'plan.issued'>> {
    await this.log.head(plant);
    const isPossible = !identifier.complaint(plan);
    const event =
      plan === 'current'
        ? await this.log.latestPlan(plant)
        : isPossible && (await this.history.byId(plant, plan));
    if (!event) throw new NotFoundException(`plant ${show(plant)} has no plan ${show(plan)}`);
    return event;
  }
}
