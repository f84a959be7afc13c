import { reaches } from '@shiftloop/plant';
import { skillsOfInterest } from './operations';
import { isBanned } from './pins';
import type { Ability, Problem, Skill, Worker } from './problem';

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
    if (period === 0 || this.problem.terms.training === 'none')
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
    const { nextStepLevel, nextLevel } = this.ability;
    const shift = this.problem.shifts[period]!;
    let level = shift === 0 ? nextStepLevel : nextLevel * this.skill.retention ** (shift - 1);
    for (const { worker, skill, period: earlier, hours } of this.problem.scheduled) {
      if (worker === this.share.worker && skill === this.share.skill && earlier < period)
        level += hours * this.skill.gainPerHour * this.left(earlier, period);
    }
    return Math.min(1, level);
  }

  /** The share of what is learned in one period that is left at the start of a later one. */
  left(learnedIn: number, period: number): number {
    const { shifts } = this.problem;
    return this.skill.retention ** Math.max(0, shifts[period]! - shifts[learnedIn]! - 1);
  }

  trainableHours(period: number): number {
    const { training } = this.problem.terms;
    const barred = training === 'fixed' || (training === 'upkeep' && !this.ability.certified);
    if (barred || this.skill.gainPerHour === 0 || isBanned(this.problem, this.share, period))
      return 0;
    return Math.min(this.person.hours[period]!, this.skill.trainingHours[period]!);
  }

  /** The first period's work is still to be dealt out to people, so nothing may depend on it. */
  mostPractice(period: number): number {
    return period > 0 ? this.skill.practiceGainPerHour * this.person.hours[period]! : 0;
  }

  /** An upper estimate: the model's own rows hold the cap at 1 and the limits of a shift. */
  private bestLevel(period: number): number {
    let level = this.givenLevel(period);
    for (let earlier = 0; earlier < period; earlier++) {
      level +=
        (this.skill.gainPerHour * this.trainableHours(earlier) + this.mostPractice(earlier)) *
        this.left(earlier, period);
    }
    return level + 1e-12;
  }
}

/** Every worker's prospect in every skill that the plan may need. */
export function prospectsOf(problem: Problem): Prospect[] {
  return skillsOfInterest(problem).flatMap((skill) =>
    problem.workers.map((_, worker) => new Prospect(problem, { worker, skill })),
  );
}
