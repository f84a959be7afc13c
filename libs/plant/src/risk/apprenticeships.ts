import { sumOf } from '../collections';
import type { RiskDefinition } from '../definition/risk-definition';
import type { SkillDefinition } from '../definition/workforce-definition';
import { show } from '../schema/wording';
import { levelOf, reaches } from '../state/qualification';
import { Pool } from './pool';
import { machinesOf } from './routes';
import { type Need, type Person, TRAINING_SHARE, type Workload } from './workload';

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

interface Candidate {
  person: Person;
  /** The hours that the person's other skills leave for this one. */
  spare: number;
  /** Negative above the threshold. */
  training: number;
}

/** For each skill, one candidate after another for as long as each pays for the training. */
export function apprenticeshipsOf(workload: Workload): Apprenticeship[] {
  const { skills } = workload.state.definition;
  const strains = new Map(skills.map((skill) => [skill, strainOf(workload, skill)]));
  const loads = workload.people.map((person) =>
    skills.filter((skill) => strains.get(skill)! > 0 && holds(person, skill)),
  );
  return skills
    .filter(({ gainPerHour }) => gainPerHour > 0)
    .flatMap((skill) => {
      const candidates = workload.people.map((person, index): Candidate => {
        const others = loads[index]!.filter((other) => other !== skill);
        const free = 1 - sumOf(others, (other) => strains.get(other)!);
        return {
          person,
          spare: person.hours * Math.max(free, 1 / (others.length + 1)),
          training: (skill.threshold - levelIn(person, skill)) / skill.gainPerHour,
        };
      });
      return new SkillCover(workload, skill).choose(
        candidates.filter(({ person }) => !person.qualifications.get(skill.id)?.revoked),
      );
    });
}

function levelIn({ qualifications }: Person, { id }: SkillDefinition): number {
  const qualification = qualifications.get(id);
  return qualification ? levelOf(qualification) : 0;
}

/** A missing sign-off or renewal takes an assessment and no training, so it does not count here. */
export function holds(person: Person, skill: SkillDefinition): boolean {
  return (
    reaches(levelIn(person, skill), skill.threshold) &&
    !person.qualifications.get(skill.id)!.revoked
  );
}

/** The share of each holder's time that a skill takes, if all of them do their part. */
function strainOf({ needs, people }: Workload, skill: SkillDefinition): number {
  const hours = needs.get(skill.id)?.hours ?? [0];
  const held = sumOf(people, (person) => (holds(person, skill) ? person.hours : 0));
  return held > 0 ? sumOf(hours, Number) / hours.length / held : 0;
}

class SkillCover {
  private readonly need: Need;
  private readonly launches: (Need & { risk: RiskDefinition })[];
  private readonly absenceRate: number;
  /** Training hours in a period that only make up for decay. */
  private readonly upkeep: number;

  constructor(
    private readonly workload: Workload,
    private readonly skill: SkillDefinition,
  ) {
    const { needs, periods, periodsPerShift, state, absence } = workload;
    const { hours = periods.map(() => 0), lateCost = 0 } = needs.get(skill.id) ?? {};
    const most = this.machineHours();
    this.need = { hours: hours.map((needed) => Math.min(needed, most)), lateCost };
    const insures = workload.uses('cover');
    this.absenceRate = insures ? absence.rate : 0;
    this.launches = (insures ? state.definition.risks : []).flatMap((risk) => {
      const need = workload.needIf(risk, skill.id);
      return need ? { ...need, risk } : [];
    });
    this.upkeep = (skill.threshold * skill.decayPerShift) / skill.gainPerHour / periodsPerShift;
  }

  choose(candidates: Candidate[]): Apprenticeship[] {
    if (this.launches.length === 0 && !this.need.hours.some(Boolean)) return [];
    const { horizon, window } = this.workload.state.definition.control;
    const staysCertified = ({ training }: Candidate): boolean =>
      training + this.upkeep * Math.max(horizon + 1, window) <= 0;
    let pool = Pool.empty(Math.max(0, ...candidates.map(({ spare }) => spare)));
    for (const { spare } of candidates.filter(staysCertified))
      pool = pool.with(spare, this.absenceRate);

    // Whoever has begun is nearest, so the choice holds from one plan to the next.
    const effort = ({ training, spare }: Candidate): number => Math.max(0, training) / spare;
    const queue = candidates
      .filter((candidate) => !staysCertified(candidate))
      .sort((a, b) => effort(a) - effort(b) || b.spare - a.spare || a.training - b.training);
    const chosen: Apprenticeship[] = [];
    let learners = 0;
    for (const candidate of queue) {
      const larger = pool.with(candidate.spare, this.absenceRate);
      const apprenticeship = this.appraise(candidate, pool, larger);
      if (!(apprenticeship.gain > 0)) break;
      chosen.push(apprenticeship);
      if (apprenticeship.hours > 0) learners++;
      pool = larger;
    }
    const seats = (TRAINING_SHARE * this.workload.seatsOf(this.skill)) / Math.max(1, learners);
    return chosen.map((one) => ({ ...one, pace: Math.min(one.pace, seats) }));
  }

  private appraise({ person, training }: Candidate, before: Pool, after: Pool): Apprenticeship {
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
    const weight = ({ savings: own }: (typeof reasons)[number]): number => sumOf(own, Number);
    return {
      worker: person.id,
      skill: skill.id,
      hours,
      pace,
      savings,
      insured: total(reasons.slice(1)),
      gain: fastest > 0 ? this.gainOf(savings, hours, hours / fastest) : 0,
      against: reasons.reduce((a, b) => (weight(b) > weight(a) ? b : a)).against,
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
  private machineHours(): number {
    const { state, periodHours } = this.workload;
    const own = state.definition.operations.filter(({ skill }) => skill === this.skill.id);
    if (own.some(({ machines }) => machines.length === 0)) return Infinity;
    return new Set(own.flatMap(machinesOf)).size * periodHours;
  }
}
