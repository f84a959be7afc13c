import { ensure, groupBy, keyOf, reaches } from '@shiftloop/plant';
import { hoursAtHorizon, pricesSkillGaps, trainingPrice } from '../course/costs';
import type { Ability, Problem, Skill, Worker } from '../problem/problem';
import { permittedHours } from '../problem/workers';
import type { Program, Term } from '../solver/program';
import { type Column, type PeriodColumns, total } from './columns';
import { tieBreak } from './labour-block';

/** Whether a worker is certified in a period: known in advance, or a binary column. */
type Certificate = boolean | Column;

/** Who may work in each skill and period, the training that changes it, and the terminal gap. */
export function addSkillsBlock(program: Program, problem: Problem, periods: PeriodColumns[]): void {
  const issuedTraining = groupBy(periods[0]!.training, ({ worker, skill }) => keyOf(worker, skill));
  for (const skill of new Set(problem.operations.map((operation) => operation.skill))) {
    const { hoursAfterHorizon } = problem.skills[skill]!;
    const hasGap = pricesSkillGaps(problem) && hoursAfterHorizon > 0;
    const cover: Term[] = [];
    let missing = hoursAfterHorizon;

    problem.workers.forEach((person, worker) => {
      const issued = issuedTraining.get(keyOf(worker, skill)) ?? [];
      const career = new Career(program, problem, periods, { worker, skill }, issued);
      for (const period of periods.keys()) career.offerWork(period);

      const hours = hasGap ? hoursAtHorizon(problem, person, skill) : 0;
      const certificate = hours > 0 && career.certificate(periods.length);
      if (certificate === true) missing -= hours;
      else if (certificate) cover.push([certificate.column, hours]);
    });
    if (hasGap) program.atLeast([[program.column(problem.gapPrice), 1], ...cover], missing);
  }
}

/**
 * One worker in one skill over the horizon. Levels are substituted out: a certificate needs the
 * decayed gains of earlier periods to make up what the level would be short by without them.
 */
class Career {
  private readonly person: Worker;
  private readonly ability: Ability;
  private readonly skill: Skill;
  private readonly training = new Map<number, number>();
  private readonly work = new Map<number, number>();

  constructor(
    private readonly program: Program,
    private readonly problem: Problem,
    private readonly periods: PeriodColumns[],
    private readonly share: { worker: number; skill: number },
    private readonly issuedTraining: Column[],
  ) {
    this.person = problem.workers[share.worker]!;
    this.ability = this.person.abilities[share.skill]!;
    this.skill = problem.skills[share.skill]!;
  }

  offerWork(period: number): void {
    const hours = permittedHours(this.person, this.share.skill, period);
    const certificate = hours > 0 && this.certificate(period);
    if (!certificate) return;
    const column = this.program.column(0, hours);
    this.work.set(period, column);
    this.periods[period]!.work.push({ ...this.share, column });
    if (certificate !== true)
      this.program.atMost(
        [
          [column, 1],
          [certificate.column, -hours],
        ],
        0,
      );
  }

  certificate(period: number): Certificate {
    if (period === 0 || this.problem.policy === 'production-mpc') return this.ability.certified;
    const { threshold, signOff } = this.skill;
    // A sign-off is expected to take one period, so the level has to be there a period earlier.
    const checkpoints = signOff ? [period - 1, period] : [period];
    const short = checkpoints.filter((at) => !reaches(this.untrainedLevel(at), threshold));
    if (short.length === 0) return true;
    if (!short.every((at) => this.bestLevel(at) >= threshold)) return false;

    const column = this.program.integerColumn(0, 1);
    for (const at of short) this.requireThreshold(column, at);
    return { column };
  }

  private requireThreshold(certificate: number, period: number): void {
    this.requireGains(certificate, 0, period, this.untrainedLevel(period));
    // A level stops at 1, so early training cannot be saved up. That binds only under fast decay.
    for (let full = 1; full < period; full++) {
      const level = this.skill.retention ** (period - full);
      if (level < this.skill.threshold) this.requireGains(certificate, full, period, level);
    }
  }

  private requireGains(
    certificate: number,
    since: number,
    period: number,
    levelWithout: number,
  ): void {
    const { threshold, retention, gainPerHour, practiceGainPerHour } = this.skill;
    const terms: Term[] = [[certificate, levelWithout - threshold]];
    for (let earlier = since; earlier < period; earlier++) {
      const left = retention ** (period - 1 - earlier);
      if (earlier === 0) terms.push(...total(this.issuedTraining, gainPerHour * left));
      if (this.trainableHours(earlier) > 0)
        terms.push([this.trainingColumn(earlier), gainPerHour * left]);
      if (this.practisesIn(earlier))
        terms.push([this.work.get(earlier)!, practiceGainPerHour * left]);
    }
    // In hours of learning, where the solver's tolerance is far below the one for levels.
    const scale = 1 / Math.max(gainPerHour, practiceGainPerHour);
    this.program.atLeast(
      terms.map(([column, value]) => [column, value * scale]),
      0,
    );
  }

  private untrainedLevel(period: number): number {
    return period === 0
      ? this.ability.level
      : this.ability.nextLevel * this.skill.retention ** (period - 1);
  }

  private bestLevel(period: number): number {
    const { retention, gainPerHour, practiceGainPerHour } = this.skill;
    let level = this.ability.level;
    for (let earlier = 0; earlier < period; earlier++) {
      const practice = this.practisesIn(earlier)
        ? practiceGainPerHour * this.person.hours[earlier]!
        : 0;
      const kept = earlier === 0 ? this.ability.nextLevel : level * retention;
      level = Math.min(1, kept + gainPerHour * this.trainableHours(earlier) + practice);
    }
    return level + 1e-12;
  }

  /** The first period's work is still to be dealt out to people, so nothing may depend on it. */
  private practisesIn(period: number): boolean {
    return period > 0 && this.skill.practiceGainPerHour > 0 && this.work.has(period);
  }

  private trainableHours(period: number): number {
    const barred = this.problem.policy === 'maintenance-mpc' && !this.ability.certified;
    if (barred || this.skill.gainPerHour === 0) return 0;
    return Math.min(this.person.hours[period]!, this.skill.trainingHours[period]!);
  }

  private trainingColumn(period: number): number {
    return ensure(this.training, period, () => {
      const cost = trainingPrice(this.skill, period) + tieBreak(this.problem, period);
      const column = this.program.column(cost, this.trainableHours(period));
      this.periods[period]!.training.push({ ...this.share, column });
      return column;
    });
  }
}
