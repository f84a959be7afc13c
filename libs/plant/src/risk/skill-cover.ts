import { sumOf } from '../collections';
import { RiskDefinition } from '../definition/risk-definition';
import { SkillDefinition } from '../definition/workforce-definition';
import { show } from '../schema/wording';
import { BookQueue } from './book-work';
import { Pool } from './pool';
import { machinesOf } from './routes';
import { type Need, type Person, TRAINING_SHARE, Workload } from './workload';

/** An hour of training takes somebody's time, so it costs at least this share of an hour's lateness. */
const LEAST_TRAINING_COST = 0.1;

/** A certificate that is worth winning or keeping, beyond what the horizon's own demand shows. */
export interface Apprenticeship {
  worker: string;
  skill: string;
  /** To reach the threshold; 0 for somebody who only has to keep it. */
  hours: number;
  /** Hours by which it is expected to advance in a period, after decay. */
  pace: number;
  /** In each period: the expected cost of lateness that the certificate saves. */
  savings: number[];
  /** The part of `savings` that comes from risks, and not from known demand. */
  insured: number[];
  /** Savings less the cost of training and upkeep, within `paybackDays`. */
  gain: number;
  against: string;
}

export interface Candidate {
  person: Person;
  /** The hours that the person's other skills leave for this one. */
  spare: number;
  /** Negative above the threshold. */
  training: number;
}

/** Chooses whom to train, or to keep certified, in one skill. */
export class SkillCover {
  private readonly need: Need;
  private readonly launches: (Need & { risk: RiskDefinition })[];

  private readonly queue?: BookQueue;
  private readonly absenceRate: number;
  /** Training hours in a period that only make up for decay. */
  private readonly upkeep: number;

  constructor(
    private readonly workload: Workload,
    private readonly skill: SkillDefinition,
  ) {
    const { forecastNeeds, periods, periodsPerShift, state, absence } = workload;
    const book = workload.book.get(skill.id);
    const { hours = periods.map(() => 0), lateCost = book?.lateCost ?? 0 } =
      forecastNeeds.get(skill.id) ?? {};
    const machines = this.machineCount();
    this.need = {
      hours: hours.map((needed) =>
        Math.min(needed + (book?.urgent ?? 0), machines * workload.periodHours),
      ),
      lateCost,
    };
    this.queue =
      book &&
      new BookQueue(
        book,
        workload.monthHours.map((open) => machines * open),
        sumOf(hours, Number) / hours.length,
      );
    const insures = workload.uses('cover');
    this.absenceRate = insures ? absence.rate : 0;
    this.launches = (insures ? state.definition.risks : []).flatMap((risk) => {
      const need = workload.needIf(risk, skill.id);
      return need ? { ...need, risk } : [];
    });
    this.upkeep = (skill.threshold * skill.decayPerShift) / skill.gainPerHour / periodsPerShift;
  }

  choose(candidates: Candidate[]): Apprenticeship[] {
    if (this.launches.length === 0 && !this.queue && !this.need.hours.some(Boolean)) return [];
    const { horizon, window } = this.workload.state.definition.control;
    const staysCertified = ({ training }: Candidate): boolean =>
      training + this.upkeep * Math.max(horizon + 1, window) <= 0;
    let pool = Pool.empty(Math.max(0, ...candidates.map(({ spare }) => spare)));
    for (const holder of candidates.filter(staysCertified)) {
      pool = pool.with(holder.spare, this.absenceRate);
      this.queue?.add(spareRoster(holder));
    }

    // Whoever has begun is nearest, so the choice holds from one plan to the next.
    const nearestFirst = (some: Candidate[]): Candidate[] =>
      some
        .map((one) => ({ one, effort: Math.max(0, one.training) / this.usefulHours(one) }))
        .sort(
          (a, b) =>
            a.effort - b.effort || b.one.spare - a.one.spare || a.one.training - b.one.training,
        )
        .map(({ one }) => one);
    let waiting = nearestFirst(candidates.filter((candidate) => !staysCertified(candidate)));
    const chosen: Apprenticeship[] = [];
    let learners = 0;
    for (let candidate = waiting.shift(); candidate; candidate = waiting.shift()) {
      const larger = pool.with(candidate.spare, this.absenceRate);
      const apprenticeship = this.appraise(candidate, pool, larger);
      if (!(apprenticeship.gain > 0)) break;
      chosen.push(apprenticeship);
      if (apprenticeship.hours > 0) learners++;
      pool = larger;
      this.queue?.add(spareRoster(candidate));
      if (this.queue) waiting = nearestFirst(waiting);
    }
    const seats = (TRAINING_SHARE * this.workload.seatsOf(this.skill)) / Math.max(1, learners);
    return chosen.map((one) => ({ ...one, pace: Math.min(one.pace, seats) }));
  }

  /** Somebody whose shifts have no machine free adds nothing to the queue, and so comes last. */
  private usefulHours(candidate: Candidate): number {
    const { queue } = this;
    return queue
      ? Math.max(candidate.spare / 100, queue.hoursWith(spareRoster(candidate)) - queue.hoursWith())
      : candidate.spare;
  }

  private appraise(candidate: Candidate, before: Pool, after: Pool): Apprenticeship {
    const { person, training } = candidate;
    const { workload, skill, need } = this;
    const hours = Math.max(0, training);
    const fastest = Math.min(person.hours, workload.seatsOf(skill)) - this.upkeep;
    const pace = TRAINING_SHARE * fastest;
    // Work that is missed waits until somebody has been trained after all, or the absentee is back.
    const wait = 1 + Math.max(1, hours / fastest);
    const eased = (needed: number): number => before.shortfall(needed) - after.shortfall(needed);
    const known = need.hours.map((needed) =>
      Math.min(after.hours - before.hours, Math.max(0, needed - before.hours)),
    );
    const reasons = [
      { against: 'demand ahead', savings: known.map((short) => short * need.lateCost * wait) },
      {
        against: `absence among the holders of ${show(skill.id)}`,
        savings: need.hours.map(
          (needed, period) =>
            Math.max(0, eased(needed) - known[period]!) *
            need.lateCost *
            Math.min(wait, workload.absencePeriods),
        ),
      },
      ...this.launches.map(({ risk, hours: extra, lateCost }) => ({
        against: `the risk ${show(risk.id)}`,
        savings: need.hours.map(
          (needed, period) =>
            Math.min(1, (wait * risk.chancePerShift) / workload.periodsPerShift) *
            Math.max(0, eased(needed + extra[period]!) - eased(needed)) *
            lateCost *
            wait,
        ),
      })),
    ];
    const total = (some: typeof reasons): number[] =>
      known.map((_, period) => sumOf(some, ({ savings }) => savings[period]!));
    const savings = total(reasons);
    // Against the order book, a period's saving is what it costs to be ready one period later.
    const costFrom = this.queue?.costFrom(spareRoster(candidate)) ?? ((): number => 0);
    const costs = [...known.keys(), known.length].map(costFrom);
    const inBook = known.map((_, period) => costs[period + 1]! - costs[period]!);
    const bookGain = costFrom(Infinity) - costFrom(Math.ceil(hours / pace));
    const weight = ({ savings: own }: (typeof reasons)[number]): number => sumOf(own, Number);
    return {
      worker: person.id,
      skill: skill.id,
      hours,
      pace,
      savings: savings.map((saving, period) => saving + inBook[period]!),
      insured: total(reasons.slice(1)),
      gain: fastest > 0 ? this.gainOf(savings, hours, hours / fastest) + bookGain : 0,
      against:
        bookGain > sumOf(savings, Number)
          ? 'the order book'
          : reasons.reduce((a, b) => (weight(b) > weight(a) ? b : a)).against,
    };
  }

  /** The last period that is looked at stands for all later ones. */
  private gainOf(savings: number[], hours: number, readyAt: number): number {
    const { workload, skill, need, launches } = this;
    const lateCost = Math.max(need.lateCost, ...launches.map((launch) => launch.lateCost));
    const price = Math.max(skill.trainingCost, LEAST_TRAINING_COST * lateCost);
    const payback = workload.state.definition.control.paybackDays * workload.periodsPerDay;
    const later = Math.max(0, payback - Math.max(savings.length, readyAt));
    const net = (saving: number): number => Math.max(0, saving - price * this.upkeep);
    return sumOf(savings.slice(readyAt), net) + later * net(savings.at(-1)!) - price * hours;
  }

  /** More people are of no use once all machines of the skill's operations are taken. */
  private machineCount(): number {
    const { state } = this.workload;
    const own = state.definition.operations.filter(({ skill }) => skill === this.skill.id);
    if (own.some(({ machines }) => machines.length === 0)) return Infinity;
    return new Set(own.flatMap(machinesOf)).size;
  }
}

function spareRoster({ person, spare }: Candidate): number[] {
  return person.roster.map((hours) => (hours * spare) / person.hours);
}
