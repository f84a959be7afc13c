import { Controller, Get, NotFoundException, Param } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  Attendance,
  attendanceOf,
  Clock,
  Cover,
  coverOf,
  OrdersAtRisk,
  ordersAtRiskOf,
  Overview,
  overviewOf,
  Reliability,
  reliabilityOf,
  Risks,
  risksOf,
  ShiftResults,
  show,
  SkillMatrix,
  skillMatrixOf,
  StandIns,
  standInsFor,
  StockOutlook,
  stockOutlookOf,
} from '@shiftloop/plant';
import { Needs } from '../access/caller';
import { PlantId, QueryOf } from '../http/parameters';
import { Answers } from '../http/schemas';
import { StateQuery } from '../plants/plant-views';
import { Readings, ShiftsQuery } from './readings';

@ApiTags('Projections')
@Controller('v1/plants/:id')
export class ProjectionsController {
  constructor(
    private readonly readings: Readings,
    private readonly clock: Clock,
  ) {}

  @Get('overview')
  @Needs('read')
  @ApiOperation({ summary: 'The plan in force, with pins and alerts' })
  @Answers('The overview', Overview)
  async overview(@PlantId() id: string, @QueryOf(StateQuery) query: StateQuery): Promise<Overview> {
    const { state, position, plan } = await this.readings.withPlan(id, query);
    return overviewOf(state, { position, plan, now: this.clock.now() });
  }

  @Get('attendance')
  @Needs('read')
  @ApiOperation({ summary: 'Who is present' })
  @Answers('Every worker', Attendance)
  async attendance(
    @PlantId() id: string,
    @QueryOf(StateQuery) query: StateQuery,
  ): Promise<Attendance> {
    return attendanceOf((await this.readings.read(id, query)).state);
  }

  @Get('skill-matrix')
  @Needs('read')
  @ApiOperation({ summary: 'Levels, and when each certificate will lapse' })
  @Answers('The matrix', SkillMatrix)
  async skillMatrix(
    @PlantId() id: string,
    @QueryOf(StateQuery) query: StateQuery,
  ): Promise<SkillMatrix> {
    return skillMatrixOf((await this.readings.read(id, query)).state);
  }

  @Get('cover')
  @Needs('read')
  @ApiOperation({ summary: 'Cover by skill, and single points of failure' })
  @Answers('Every skill', Cover)
  async cover(@PlantId() id: string, @QueryOf(StateQuery) query: StateQuery): Promise<Cover> {
    return coverOf((await this.readings.read(id, query)).state);
  }

  @Get('machines')
  @Needs('read')
  @ApiOperation({ summary: 'Machine status, availability, MTBF and MTTR' })
  @Answers("In clock hours since the plant's start", Reliability)
  async machines(
    @PlantId() id: string,
    @QueryOf(StateQuery) query: StateQuery,
  ): Promise<Reliability> {
    return reliabilityOf((await this.readings.read(id, query)).state);
  }

  @Get('risks')
  @Needs('read')
  @ApiOperation({ summary: 'Learned and declared risks, and the training that pays most' })
  @Answers('The estimates', Risks)
  async risks(@PlantId() id: string, @QueryOf(StateQuery) query: StateQuery): Promise<Risks> {
    return risksOf((await this.readings.read(id, query)).state);
  }

  @Get('stock')
  @Needs('read')
  @ApiOperation({ summary: 'Stock and backlog, with their planned course' })
  @Answers('Every material', StockOutlook)
  async stock(
    @PlantId() id: string,
    @QueryOf(StateQuery) query: StateQuery,
  ): Promise<StockOutlook> {
    const { state, plan } = await this.readings.withPlan(id, query);
    return stockOutlookOf(state, plan);
  }

  @Get('orders-at-risk')
  @Needs('read')
  @ApiOperation({ summary: 'Orders that are late, or that the plan will not have in time' })
  @Answers('The orders', OrdersAtRisk)
  async ordersAtRisk(
    @PlantId() id: string,
    @QueryOf(StateQuery) query: StateQuery,
  ): Promise<OrdersAtRisk> {
    const { state, plan } = await this.readings.withPlan(id, query);
    return ordersAtRiskOf(state, plan);
  }

  @Get('shifts')
  @Needs('read')
  @ApiOperation({ summary: 'Cost, service, and plan against actual, by shift' })
  @Answers('The latest shifts', ShiftResults)
  shifts(@PlantId() id: string, @QueryOf(ShiftsQuery) query: ShiftsQuery): Promise<ShiftResults> {
    return this.readings.shifts(id, query);
  }

  @Get('workers/:worker/stand-ins')
  @Needs('read')
  @ApiOperation({ summary: 'Who could stand in for a worker' })
  @Answers('Ranked stand-ins for each skill', StandIns)
  async standIns(
    @PlantId() id: string,
    @Param('worker') worker: string,
    @QueryOf(StateQuery) query: StateQuery,
  ): Promise<StandIns> {
    const { state } = await this.readings.read(id, query);
    if (!state.workers.has(worker))
      throw new NotFoundException(`plant ${show(id)} has no worker ${show(worker)}`);
    return standInsFor(state, worker);
  }
}
