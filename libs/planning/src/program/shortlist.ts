import { addTo, groupBy, keyOf, reaches, sumOf } from '@shiftloop/plant';
import { hoursToMake } from '../problem/operations';
import type { Problem } from '../problem/problem';
import { type Prospect, prospectsOf } from '../problem/prospect';

/** With no more prospects than this, all of them are in the model from the start. */
const FEW = 24;

/** A first list aims at this many times the hours that a skill's demand needs. */
const COVER = 1.3;

/**
 * The prospects that the model may train. On a large plant nearly all would be a waste of columns,
 * so it starts with the nearest to a certificate, and others are added when prices speak for them.
 */
export class Shortlist {
  private readonly listed = new Set<Prospect>();
  /** Those that learning could give a certificate in some period. */
  private readonly open: Prospect[];
  private readonly all: Prospect[];

  constructor(problem: Problem) {
    this.all = prospectsOf(problem);
    const horizon = problem.periods.length;
    const isAssured = (prospect: Prospect): boolean =>
      prospect.ability.certified && reaches(prospect.givenLevel(horizon), prospect.skill.threshold);
    this.open =
      problem.terms.training === 'none' ? [] : this.all.filter((prospect) => !isAssured(prospect));
    const scheduled = new Set(problem.scheduled.map(({ worker, skill }) => keyOf(worker, skill)));
    if (scheduled.size > 0)
      this.add(this.all.filter(({ share }) => scheduled.has(keyOf(share.worker, share.skill))));
    const begun = new Set(
      [
        ...[...problem.standing, ...problem.pinned].filter(
          ({ operation }) => operation === undefined,
        ),
        ...problem.hedges.training,
      ].map(({ worker, skill }) => keyOf(worker, skill)),
    );
    this.add(this.open.length <= FEW ? this.open : this.nearest(problem));
    if (begun.size > 0)
      this.add(this.all.filter(({ share }) => begun.has(keyOf(share.worker, share.skill))));
  }

  /** All that can appear in the model, and at least one for each skill. */
  get relevant(): Prospect[] {
    return this.all.filter(
      (prospect) =>
        this.listed.has(prospect) ||
        prospect.share.worker === 0 ||
        prospect.ability.certified ||
        reaches(prospect.givenLevel(1), prospect.skill.threshold),
    );
  }

  get leftOut(): Prospect[] {
    return this.open.filter((prospect) => !this.listed.has(prospect));
  }

  get size(): number {
    return this.listed.size;
  }

  has(prospect: Prospect): boolean {
    return this.listed.has(prospect);
  }

  add(prospects: Prospect[]): void {
    for (const prospect of prospects) this.listed.add(prospect);
  }

  private nearest(problem: Problem): Prospect[] {
    const { operations, materials, periods, skills } = problem;
    const due = materials.map(
      ({ demand, backlog }) => sumOf(demand.slice(0, periods.length), Number) + backlog,
    );
    const needed = new Map<number, number>();
    hoursToMake(operations, due).forEach((hours, operation) =>
      addTo(needed, operations[operation]!.skill, hours),
    );
    const open = new Set(this.open);
    const held = problem.workers.map(
      ({ abilities }) =>
        abilities.filter(({ certified }, skill) => certified && needed.has(skill)).length,
    );
    const skillsHeldBy = ({ share }: Prospect): number => Math.max(1, held[share.worker]!);
    const hoursOf = ({ person }: Prospect): number => sumOf(person.hours, Number);

    return [...groupBy(this.all, ({ share }) => share.skill)].flatMap(([skill, prospects]) => {
      const wanted =
        COVER * Math.max(needed.get(skill) ?? 0, skills[skill]!.hoursAfterHorizon * periods.length);
      let missing =
        wanted -
        sumOf(prospects, (prospect) =>
          open.has(prospect) ? 0 : hoursOf(prospect) / skillsHeldBy(prospect),
        );
      const candidates = prospects
        .filter((prospect) => open.has(prospect))
        .sort((a, b) => b.ability.nextLevel - a.ability.nextLevel);
      return candidates.filter((prospect) => {
        const isNeeded = missing > 0;
        missing -= hoursOf(prospect);
        return isNeeded;
      });
    });
  }
}
