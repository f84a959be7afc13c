import { ABOVE_THE_BOUND, STALLED } from '@shiftloop/planning';
import { HOUR, sumOf } from '@shiftloop/plant';
import { mean, median } from '../statistics/summaries';
import type { OrderOutcome } from './order-tracker';
import type { Episode, PeriodRecord } from './recorder';

export interface Metrics {
  cost: number;
  backlogCost: number;
  holdingCost: number;
  productionCost: number;
  trainingCost: number;
  /** Purchases and disposal, less sales. */
  tradeCost: number;
  /** The mean cost of an hour above the reference schedule's; null without one. */
  excessCostPerHour: number | null;
  /** The share of demand shipped in the period in which it fell due. */
  service: number;
  serviceByMaterial: Record<string, number>;
  /** Of the orders that fell due, the share that was wholly ready by its due time. Null without any. */
  ordersOnTime: number | null;
  /** The share that was ready by the first date that a plan gave, or by its due time if that is later. */
  datesKept: number | null;
  /** Among the others, the mean hours beyond that date. One that is not ready counts until the end. */
  meanSlipHours: number | null;
  /** Units of all materials. */
  produced: number;
  /** Units overdue, summed over periods. */
  totalBacklog: number;
  peakBacklog: number;
  /** Null without a shock. */
  recovered: boolean | null;
  /** Periods from the shock until the backlog was back to normal; null if it never was. */
  recoveryShifts: number | null;
  trainingHours: number;
  trainingHoursBySkill: Record<string, number>;
  recertifications: number;
  newCertificates: number;
  plans: number;
  fallbacks: number;
  /** Plans whose search was cut short by the time limit. */
  timeouts: number;
  correctedActions: number;
  /** The mean price of the certified hours that plans left missing after their horizon. */
  meanSkillGapCost: number;
  medianSolveMs: number;
}

/** A backlog is normal up to this share of a period's mean demand. */
const NORMAL_BACKLOG = 0.1;

/** Exact hours become whole milliseconds, so times this close are the same. */
const SAME_TIME = 1000;

export function metricsOf(episode: Episode, shockAt?: number): Metrics {
  const { periods, plans, due, late } = episode;
  const total = (kind: keyof PeriodRecord['costs']): number =>
    sumOf(periods, ({ costs }) => costs[kind]);
  const demand = sumOf(due.values(), Number);
  const recoveryShifts =
    shockAt === undefined
      ? null
      : recovery(periods.slice(shockAt), (NORMAL_BACKLOG * demand) / periods.length);
  const cost =
    total('backlog') + total('holding') + total('production') + total('training') + total('trade');
  return {
    cost,
    backlogCost: total('backlog'),
    holdingCost: total('holding'),
    productionCost: total('production'),
    trainingCost: total('training'),
    tradeCost: total('trade'),
    excessCostPerHour:
      episode.referenceCostPerHour === undefined
        ? null
        : cost / episode.hours - episode.referenceCostPerHour,
    service: demand > 0 ? 1 - sumOf(late.values(), Number) / demand : 1,
    serviceByMaterial: Object.fromEntries(
      [...due]
        .filter(([, quantity]) => quantity > 0)
        .map(([id, quantity]) => [id, 1 - late.get(id)! / quantity]),
    ),
    ...punctualityOf(episode),
    produced: sumOf(episode.produced.values(), Number),
    totalBacklog: sumOf(periods, ({ backlog }) => backlog),
    peakBacklog: periods.reduce((peak, { backlog }) => Math.max(peak, backlog), 0),
    recovered: shockAt === undefined ? null : recoveryShifts !== null,
    recoveryShifts,
    trainingHours: sumOf(periods, ({ trainingHours }) => trainingHours),
    trainingHoursBySkill: Object.fromEntries(episode.trainingHoursBySkill),
    recertifications: episode.recertifications,
    newCertificates: episode.newCertificates,
    plans: plans.length,
    fallbacks: plans.filter(({ status }) => status === 'fallback').length,
    timeouts: plans.filter(
      ({ status, bound, notes }) =>
        status === 'feasible' &&
        bound !== null &&
        !notes.includes(STALLED) &&
        !notes.includes(ABOVE_THE_BOUND),
    ).length,
    correctedActions: episode.corrections.length,
    meanSkillGapCost: plans.length === 0 ? 0 : mean(plans.map(({ costs }) => costs.skillGap)),
    medianSolveMs: plans.length === 0 ? 0 : median(plans.map(({ solveMs }) => solveMs)),
  };
}

function punctualityOf({
  orders,
  end,
}: Episode): Pick<Metrics, 'ordersOnTime' | 'datesKept' | 'meanSlipHours'> {
  const outcomes = [...orders.values()];
  /** For each order whose time has come, the hours by which it was missed. */
  const delays = (timeOf: (order: OrderOutcome) => number): number[] =>
    outcomes
      .filter((order) => timeOf(order) <= end)
      .map(
        (order) =>
          Math.max(0, (order.ready ?? end + 2 * SAME_TIME) - timeOf(order) - SAME_TIME) / HOUR,
      );
  const shareMet = (hours: number[]): number | null =>
    hours.length > 0 ? hours.filter((late) => late === 0).length / hours.length : null;
  const slips = delays(({ due, expected = Infinity }) => Math.max(due, expected));
  return {
    ordersOnTime: shareMet(delays(({ due }) => due)),
    datesKept: shareMet(slips),
    meanSlipHours: slips.some(Boolean) ? mean(slips.filter(Boolean)) : null,
  };
}

/** Counted to the first normal period after the worst one. */
function recovery(afterShock: PeriodRecord[], normal: number): number | null {
  const backlogs = afterShock.map(({ backlog }) => backlog);
  const peak = backlogs.reduce((highest, backlog) => Math.max(highest, backlog), 0);
  if (peak <= normal) return 0;
  const shifts = backlogs.findIndex(
    (backlog, index) => index > backlogs.indexOf(peak) && backlog <= normal,
  );
  return shifts < 0 ? null : shifts;
}
