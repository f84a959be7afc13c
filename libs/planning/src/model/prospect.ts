import { reaches } from '@shiftloop/plant';
import type { Ability, Problem, Skill, Worker } from '../problem/problem';

/** What can become of one worker's level in one skill, before anything is decided. */
export class Prospect {
  readonly person: Worker;
  readonly ability: Ability;
  readonly skill: Skill;

  constructor(
    private readonly problem: Problem,
    readonly share: { worker: number; skill: number },
  ) {
    this.person = problem.workers[share.worker]!;
    this.ability = this.person.abilities[share.skill]!;
    this.skill = problem.skills[share.skill]!;
  }

  /**
   * The periods at whose start learning has to have lifted the level, for a certificate in `period`.
   * Empty if the worker is certified anyway; undefined if nothing can make it so.
   */
  checkpoints(period: number): number[] | undefined {
    if (period === 0 || this.problem.policy === 'production-mpc')
      return this.ability.certified ? [] : undefined;
    const { threshold, signOff } = this.skill;
    // A sign-off is expected to take one period, so the level has to be there a period earlier.
    const short = (signOff ? [period - 1, period] : [period]).filter(
      (at) => !reaches(this.givenLevel(at), threshold),
    );
    return short.every((at) => this.bestLevel(at) >= threshold) ? short : undefined;
  }

  /** The level with no learning but what is scheduled. */
  givenLevel(period: number): number {
    if (period === 0) return this.ability.level;
    const { retention, gainPerHour } = this.skill;
    if (this.problem.scheduled.length === 0)
      return this.ability.nextLevel * retention ** (period - 1);
    const { worker, skill } = this.share;
    const hours =
      this.problem.scheduled.find(
        (one) => one.worker === worker && one.skill === skill && one.period === period - 1,
      )?.hours ?? 0;
    return Math.min(
      1,
      (period === 1 ? this.ability.nextLevel : this.givenLevel(period - 1) * retention) +
        hours * gainPerHour,
    );
  }

  trainableHours(period: number): number {
    const { policy } = this.problem;
    const barred = policy === 'static' || (policy === 'maintenance-mpc' && !this.ability.certified);
    if (barred || this.skill.gainPerHour === 0) return 0;
    return Math.min(this.person.hours[period]!, this.skill.trainingHours[period]!);
  }

  /** The first period's work is still to be dealt out to people, so nothing may depend on it. */
  mostPractice(period: number): number {
    return period > 0 ? this.skill.practiceGainPerHour * this.person.hours[period]! : 0;
  }

  private bestLevel(period: number): number {
    const { retention, gainPerHour, threshold } = this.skill;
    let level = this.ability.level;
    for (let earlier = 0; earlier < period; earlier++) {
      const kept = earlier === 0 ? this.ability.nextLevel : level * retention;
      const practice = reaches(level, threshold) ? this.mostPractice(earlier) : 0;
      level = Math.min(1, kept + gainPerHour * this.trainableHours(earlier) + practice);
    }
    return level + 1e-12;
  }
}

/** Every worker's prospect in every skill that the operations need. */
export function prospectsOf(problem: Problem): Prospect[] {
  const skills = [...new Set(problem.operations.map(({ skill }) => skill))];
  return skills.flatMap((skill) =>
    problem.workers.map((_, worker) => new Prospect(problem, { worker, skill })),
  );
}
