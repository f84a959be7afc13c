import { reaches } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import type { Allocation } from './allocation';

/** Predicts skill levels along a course, one period after another. */
export class SkillLevels {
  period = 0;
  private levels: number[][];
  private before: number[][];

  constructor(private readonly problem: Problem) {
    this.levels = problem.workers.map(({ abilities }) => abilities.map(({ level }) => level));
    this.before = this.levels;
  }

  level(worker: number, skill: number): number {
    return this.levels[worker]![skill]!;
  }

  /** The level in the next period if nothing is learned in this one. */
  decayed(worker: number, skill: number): number {
    if (this.period === 0) return this.problem.workers[worker]!.abilities[skill]!.nextLevel;
    return this.level(worker, skill) * this.problem.skills[skill]!.retention;
  }

  /** By level alone; `permittedHours` covers expiry and revocation. */
  certified(worker: number, skill: number): boolean {
    if (this.period === 0 || this.problem.policy === 'production-mpc') {
      return this.problem.workers[worker]!.abilities[skill]!.certified;
    }
    const { threshold, signOff } = this.problem.skills[skill]!;
    // A sign-off is expected to take one period.
    return (
      reaches(this.level(worker, skill), threshold) &&
      (!signOff || reaches(this.before[worker]![skill]!, threshold))
    );
  }

  advance({ work, training }: Allocation): void {
    const { skills } = this.problem;
    const next = this.levels.map((levels, worker) =>
      levels.map((_, skill) => this.decayed(worker, skill)),
    );
    const raise = (worker: number, skill: number, gain: number): void => {
      next[worker]![skill] = Math.min(1, next[worker]![skill]! + gain);
    };
    for (const { worker, skill, hours } of training)
      raise(worker, skill, hours * skills[skill]!.gainPerHour);
    // The first period's work is still to be dealt out to people, so nothing may depend on it.
    for (const { worker, skill, hours } of this.period === 0 ? [] : work) {
      raise(worker, skill, hours * skills[skill]!.practiceGainPerHour);
    }
    this.before = this.levels;
    this.levels = next;
    this.period++;
  }
}
