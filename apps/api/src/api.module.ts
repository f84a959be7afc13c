import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { EventsController } from './events/events.controller';
import { HomeController } from './home.controller';
import { ProblemFilter } from './http/problem.filter';
import { ImportsController } from './imports/imports.controller';
import { ActionFeed } from './plans/action-feed';
import { PlanRequests } from './plans/plan-requests';
import { PlansController } from './plans/plans.controller';
import { PlantsController } from './plants/plants.controller';

@Module({
  controllers: [
    HomeController,
    PlantsController,
    EventsController,
    ImportsController,
    PlansController,
  ],
  providers: [ActionFeed, PlanRequests, { provide: APP_FILTER, useClass: ProblemFilter }],
})
export class ApiModule {}
