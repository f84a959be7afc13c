import { AnomalyView, Field, kinds, Optional, Plan, PlanDifference } from '@shiftloop/plant';

const { anyObject, instant, listOf, shape } = kinds;

export class WhatIfRequest {
  @Field(listOf(anyObject), 'As for POST …/events. Without a `time`, they happen at `at`')
  events!: object[];
  @Optional(instant, 'By default now') at?: string;
}

export class WhatIfAnswer {
  @Field(shape(Plan), 'With the events') plan!: Plan;
  @Field(shape(Plan), 'A fresh plan for the same moment, without them') baseline!: Plan;
  @Field(shape(PlanDifference), 'From the baseline to the plan') difference!: PlanDifference;
  @Field(listOf(shape(AnomalyView)), 'Those of the events that could not apply')
  anomalies!: AnomalyView[];
}
