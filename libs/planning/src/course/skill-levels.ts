import { reaches } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import type { Allocation } from './allocation';

/** Predicts skill levels along a course, one period after another. */
export class SkillLevels {
  period = 0;
  private isCertified: (worker: number, skill: number) => boolean;
  private levels: number[][];
  private before: number[][];
  /** Without further learning: the levels in the shift's next step, and in the next shift. */
  private nextStep: number[][];
  private nextShift: number[][];

  constructor(private readonly problem: Problem) {
    const table = (key: 'level' | 'nextStepLevel' | 'nextLevel'): number[][] =>
      problem.workers.map(({ abilities }) => abilities.map((ability) => ability[key]));
    this.before = this.levels = table('level');
    this.nextStep = table('nextStepLevel');
    this.nextShift = table('nextLevel');
    this.isCertified = this.certificates();
  }

  level(worker: number, skill: number): number {
    return this.levels[worker]![skill]!;
  }

  /** The level in the next shift if nothing more is learned in this one. */
  decayed(worker: number, skill: number): number {
    return this.nextShift[worker]![skill]!;
  }

  /** By level alone; `permittedHours` covers expiry and revocation. */
  certified(worker: number, skill: number): boolean {
    return this.isCertified(worker, skill);
  }

  /** The same for this period, whatever periods follow. */
  certificates(): (worker: number, skill: number) => boolean {
    const { problem, period, levels, before } = this;
    if (period === 0 || problem.terms.training === 'none')
      return (worker, skill) => problem.workers[worker]!.abilities[skill]!.certified;
    return (worker, skill) => {
      const { threshold, signOff } = problem.skills[skill]!;
      // A sign-off is expected to take one period.
      return (
        reaches(levels[worker]![skill]!, threshold) &&
        (!signOff || reaches(before[worker]![skill]!, threshold))
      );
    };
  }

  advance({ work, training }: Allocation): void {
    const { skills, shifts } = this.problem;
    const raise = (worker: number, skill: number, gain: number): void => {
      for (const table of [this.nextStep, this.nextShift])
        table[worker]![skill] = Math.min(1, table[worker]![skill]! + gain);
    };
    for (const { worker, skill, hours } of training)
      raise(worker, skill, hours * skills[skill]!.gainPerHour);
    // The first period's work is still to be dealt out to people, so nothing may depend on it.
    for (const { worker, skill, hours } of this.period === 0 ? [] : work) {
      raise(worker, skill, hours * skills[skill]!.practiceGainPerHour);
    }

    if (shifts[this.period + 1]! > shifts[this.period]!) {
      this.nextStep = this.nextShift;
      this.nextShift = this.nextStep.map((levels) =>
        levels.map((level, skill) => level * skills[skill]!.retention),
      );
    }
    this.before = this.levels;
    this.levels = this.nextStep.map((levels) => [...levels]);
    this.period++;
    this.isCertified = this.certificates();
  }
}
