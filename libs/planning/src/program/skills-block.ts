import { ensure, groupBy, keyOf } from '@shiftloop/plant';
import { hoursAtHorizon } from '../course/costs';
import { sizeOf, type Target } from '../problem/hedges/hedge';
import { skillsInUse } from '../problem/operations';
import type { Problem } from '../problem/problem';
import type { Prospect } from '../problem/prospect';
import { trainingPrice } from '../problem/training-price';
import { permittedHours } from '../problem/workers';
import type { Program, Term } from '../solver/program';
import { type Column, type PeriodColumns, total } from './columns';
import { tieBreak } from './tie-breaks';
import type { Shortlist } from './shortlist';

const MANY_WORKERS = 100;

/** Whether a worker is certified in a period: known in advance, or a binary column. */
type Certificate = boolean | Column;

export interface SkillsBlock {
  /** By skill. */
  gapRows: Map<number, number>;
  /** The binary columns of each worker, by skill: the alternatives that a dive chooses among. */
  certificates: number[][][];
}

/** Who may work in each skill and period, the training that changes it, and the terminal gap. */
export function addSkillsBlock(
  program: Program,
  problem: Problem,
  periods: PeriodColumns[],
  shortlist: Shortlist,
): SkillsBlock {
  const block: SkillsBlock = { gapRows: new Map(), certificates: [] };
  // The static plan's own hours are in the given levels already.
  const issued = periods.flatMap(({ training }, period) =>
    training
      .filter(
        ({ standing, pin }) =>
          pin !== undefined || (standing !== undefined && problem.terms.training !== 'fixed'),
      )
      .map((share) => ({ ...share, period })),
  );
  const issuedTraining = groupBy(issued, ({ worker, skill }) => keyOf(worker, skill));

  const hedges = new Map(
    problem.hedges.training.map(({ worker, skill, targets }) => [keyOf(worker, skill), targets]),
  );
  const inUse = new Set(skillsInUse(problem));

  for (const [skill, prospects] of groupBy(shortlist.relevant, ({ share }) => share.skill)) {
    const { hoursAfterHorizon } = problem.skills[skill]!;
    const hasGap = problem.gapPrice > 0 && hoursAfterHorizon > 0;
    const cover: Term[] = [];
    let missing = hoursAfterHorizon;

    const careers = prospects.map((prospect) => {
      const career = new Career(program, problem, periods, prospect, {
        mayLearn: shortlist.has(prospect),
        issuedTraining: issuedTraining.get(keyOf(prospect.share.worker, skill)) ?? [],
      });
      if (inUse.has(skill)) for (const period of periods.keys()) career.offerWork(period);
      for (const target of hedges.get(keyOf(prospect.share.worker, skill)) ?? [])
        career.aimAt(target);
      const hours = hasGap ? hoursAtHorizon(problem, prospect.person, skill) : 0;
      const certificate = hours > 0 && career.certificate(periods.length);
      if (certificate === true) missing -= hours;
      else if (certificate) cover.push([certificate.column, hours]);
      return career;
    });
    block.certificates.push(
      careers.map(({ binaries }) => binaries).filter(({ length }) => length > 0),
    );
    if (hasGap)
      block.gapRows.set(
        skill,
        program.atLeast([[program.column(problem.gapPrice), 1], ...cover], missing),
      );
  }
  return block;
}

/**
 * One worker in one skill over the horizon. Levels are substituted out: a certificate needs the
 * decayed gains of earlier periods to make up what the level would be short by without them.
 */
class Career {
  readonly binaries: number[] = [];
  private readonly training = new Map<number, number>();
  private readonly work = new Map<number, number>();

  constructor(
    private readonly program: Program,
    private readonly problem: Problem,
    private readonly periods: PeriodColumns[],
    private readonly prospect: Prospect,
    private readonly given: { mayLearn: boolean; issuedTraining: (Column & { period: number })[] },
  ) {}

  offerWork(period: number): void {
    const { person, share } = this.prospect;
    const hours = permittedHours(person, share.skill, period);
    const certificate = hours > 0 && this.certificate(period);
    if (!certificate) return;
    // A bound that binds would hide the price of the worker's time, which the shortlist needs. A loose one saves a large program a quarter of its time.
    const column = this.program.column(
      0,
      this.problem.workers.length > MANY_WORKERS ? 2 * hours : Infinity,
    );
    this.work.set(period, column);
    this.periods[period]!.work.push({ worker: share.worker, skill: share.skill, column });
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
    const checkpoints = this.prospect.checkpoints(period);
    if (checkpoints?.length === 0) return true;
    if (!checkpoints || !this.given.mayLearn) return false;
    const column = this.program.integerColumn(0, 1);
    this.binaries.push(column);
    for (const at of checkpoints) this.requireThreshold(column, at);
    return { column };
  }

  aimAt(target: Target): void {
    aimAt(this.program, target, this.gains(0, target.period, this.prospect.skill.gainPerHour));
  }

  private requireThreshold(certificate: number, period: number): void {
    const { retention, threshold } = this.prospect.skill;
    this.requireGains(certificate, 0, period, this.prospect.givenLevel(period));
    // A level stops at 1, so early training cannot be saved up. That binds only under fast decay.
    for (let full = 1; full < period; full++) {
      const { shifts } = this.problem;
      const level = retention ** (shifts[period]! - shifts[full]!);
      if (level < threshold && shifts[full]! > shifts[full - 1]!)
        this.requireGains(certificate, full, period, level);
    }
  }

  private requireGains(
    certificate: number,
    since: number,
    period: number,
    levelWithout: number,
  ): void {
    const { threshold, gainPerHour, practiceGainPerHour } = this.prospect.skill;
    // In hours of learning, where the solver's tolerance is far below the one for levels.
    const hour = Math.max(gainPerHour, practiceGainPerHour);
    this.program.atLeast(
      [[certificate, (levelWithout - threshold) / hour], ...this.gains(since, period, hour)],
      0,
    );
  }

  /** What is left in a period of all learning since an earlier one, in units of `hour`. */
  private gains(since: number, period: number, hour: number): Term[] {
    const { gainPerHour, practiceGainPerHour } = this.prospect.skill;
    const terms: Term[] = [];
    for (let earlier = since; earlier < period; earlier++) {
      const left = this.prospect.left(earlier, period) / hour;
      const work = this.prospect.mostPractice(earlier) > 0 ? this.work.get(earlier) : undefined;
      terms.push(
        ...total(
          this.given.issuedTraining.filter((issued) => issued.period === earlier),
          gainPerHour * left,
        ),
      );
      if (this.prospect.trainableHours(earlier) > 0)
        terms.push([this.trainingColumn(earlier), gainPerHour * left]);
      if (work !== undefined) terms.push([work, practiceGainPerHour * left]);
    }
    return terms;
  }

  private trainingColumn(period: number): number {
    return ensure(this.training, period, () => {
      const column = this.program.column(
        trainingPrice(this.prospect.skill, period) + tieBreak(this.problem, period),
      );
      this.periods[period]!.training.push({ ...this.prospect.share, column });
      return column;
    });
  }
}

/** Whatever `reached` lacks of the target goes missing from its tranches, at their prices. */
function aimAt(program: Program, target: Target, reached: Term[]): void {
  const missing = target.tranches.map(({ width, price }): Term => [
    program.column(price, width),
    1,
  ]);
  program.atLeast([...reached, ...missing], sizeOf(target));
}
