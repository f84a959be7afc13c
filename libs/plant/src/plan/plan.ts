import { POLICIES, type Policy } from '../definition/control-definition';
import { Field, Optional } from '../schema/field';
import {
  amount,
  anyNumber,
  identifier,
  instant,
  integer,
  listOf,
  nullable,
  oneOf,
  prose,
  shape,
} from '../schema/kinds';
import { type Action, anyAction } from './action';
import { Insurance, Overtime } from './insurance';
import { OutlookPeriod, PeriodView, Shortfall, StockCourse } from './outlook';
import { PlannedOrder } from './planned-order';

export const PLAN_STATUSES = ['optimal', 'feasible', 'fallback'] as const;

/** The parts of a plan's objective, over the whole horizon. */
export class Costs {
  @Field(anyNumber) backlog!: number;
  @Field(anyNumber) holding!: number;
  @Field(anyNumber) production!: number;
  @Field(anyNumber) training!: number;
  @Field(anyNumber, 'Certified hours missing after the horizon, at `gapPrice`') skillGap!: number;
  @Field(anyNumber, 'The expected cost of the risks that stay uninsured') exposure!: number;
  @Field(anyNumber) overtime!: number;
  @Field(anyNumber) purchases!: number;
  @Field(anyNumber, 'Negative: it is income') sales!: number;
  @Field(anyNumber) disposal!: number;
  @Field(
    anyNumber,
    'The value of the state at the end of the horizon, with the rest of the order book',
  )
  terminal!: number;
  @Field(anyNumber, 'For overfull storage, unattended batches, missed jobs and missed times')
  penalties!: number;
}

export class PlanChanges {
  @Field(listOf(identifier), 'Ids of the actions that are new in this revision') issued!: string[];
  @Field(listOf(anyAction), 'Earlier actions that no longer hold') withdrawn!: Action[];
}

/** A pin that the plan has set aside. */
export class PinConflict {
  @Field(identifier) pin!: string;
  @Field(instant, 'The first period in which it cannot be kept') from!: string;
  @Field(prose) reason!: string;
}

export class Plan {
  @Field(identifier) id!: string;
  @Field(identifier) plant!: string;
  @Field(shape(PeriodView)) period!: PeriodView;
  @Field(integer(1), 'Counts the plans of a period from 1') revision!: number;
  @Field(instant, 'The time of the state that it was made from') at!: string;
  @Field(integer(0), 'The log position that it was made from') position!: number;
  @Field(instant, 'It covers the period from here on') from!: string;
  @Field(oneOf(POLICIES)) policy!: Policy;
  @Field(oneOf(PLAN_STATUSES)) status!: (typeof PLAN_STATUSES)[number];
  @Optional(prose, 'Why the policy gave no plan') fallbackReason?: string;
  @Field(anyNumber, 'The cost over the horizon') objective!: number;
  @Field(nullable(anyNumber), 'No plan costs less than this') bound!: number | null;
  @Field(shape(Costs)) costs!: Costs;
  @Field(amount, 'Building, solving and checking') solveMs!: number;
  @Field(listOf(anyAction)) actions!: Action[];
  @Field(shape(PlanChanges)) changes!: PlanChanges;
  @Field(listOf(prose), 'Conditions that were relaxed, and assumptions that do not hold')
  notes!: string[];
  @Optional(
    listOf(shape(PlannedOrder)),
    'Every open order, the earliest due first. Plans of release 0.1.0 have none',
  )
  orders?: PlannedOrder[];
  @Field(listOf(shape(Shortfall))) shortfalls!: Shortfall[];
  @Field(listOf(shape(Insurance)), 'The most valuable first') insurance!: Insurance[];
  @Field(listOf(shape(Overtime)), 'What the actions add to this shift') overtime!: Overtime[];
  @Field(listOf(shape(OutlookPeriod))) outlook!: OutlookPeriod[];
  @Field(listOf(shape(StockCourse)), 'Of the materials that have stock or demand')
  stock!: StockCourse[];
  @Field(listOf(shape(PinConflict))) conflicts!: PinConflict[];
}
