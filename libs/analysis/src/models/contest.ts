import { ensure } from '@shiftloop/plant';
import { comparePaired } from '@shiftloop/simulation';
import { evaluate, staysUnder } from '../engines/markov/evaluate';
import { optimise } from '../engines/markov/optimise';
import { bestOf } from '../engines/numbers';
import { type Figures, type Policy, type Process, rewardOf, type State } from '../engines/process';
import { learn } from '../engines/simulator/q-learning';
import { type Length, lengthOf, simulate } from '../engines/simulator/simulate';
import type { Tools } from '../engines/tools';
import { unlessOversized } from '../refusal';
import type { Accuracy } from '../study';
import { percent } from '../wording';

export interface Rule {
  name: string;
  policy: Policy;
  /** If the rule needs to know more than the contest's process keeps. */
  process?: Process;
}

export interface WordedRule extends Rule {
  /** As it goes into the advice. */
  words: string;
}

export interface Standing extends Rule {
  accuracy: Accuracy;
  figures: Figures;
  reward: number;
  /** These two are for a simulated reward. */
  halfWidth?: number;
  rewards?: number[];
}

const MOST_STATES = 150_000;
const EVENTS = { choosing: 60_000, judging: 400_000 };
const MOST_DEPARTURES = 8;

/** Sets rules beside a learned policy and, if the process can be solved, beside the best there is. */
export class Contest {
  readonly optimum?: Policy;
  private readonly lengths = new Map<string, Length>();

  /** Under `usual`, events come about as often as under any sensible policy. */
  constructor(
    private readonly process: Process,
    private readonly usual: Policy,
    private readonly tools: Tools,
    isExponential = true,
  ) {
    this.optimum = isExponential
      ? unlessOversized(() => optimise(process, tools.progress))
      : undefined;
  }

  get method(): string {
    return this.optimum ? 'Markov decision process' : 'simulation with common random numbers';
  }

  /** For choosing among rules. Its random numbers are not those that `score` judges the chosen one by. */
  tryOut(rule: Rule): Standing {
    return this.standingOf(rule, 'choosing');
  }

  score(rule: Rule): Standing {
    return this.standingOf(rule, 'judging');
  }

  /** Scores each rule. Of equally good ones, the first is the best. */
  rank(rules: WordedRule[]): { standings: (Standing & WordedRule)[]; best: Standing & WordedRule } {
    const standings = rules.map((rule) => ({ ...rule, ...this.score(rule) }));
    return { standings, best: firstOfBest(standings, ({ reward }) => reward) };
  }

  /** The optimum and the learned policy, and a sentence on how they do against a rule. */
  challenge(rule: Standing): { challengers: Standing[]; comparison: string } {
    const policy = learn(this.process, this.lengthFor('choosing'), this.tools);
    const learned = this.score({ name: 'learned', policy });
    const best = this.optimum && this.score({ name: 'best possible', policy: this.optimum });
    const comparison = `Against the advice, ${best ? `the best possible policy ${versus(best, rule)}, and ` : ''}a policy learned by Q-learning ${versus(learned, rule)}.`;
    return { challengers: best ? [best, learned] : [learned], comparison };
  }

  /** Where the optimum most often decides otherwise than a rule. */
  departuresFrom({ policy }: Rule): { state: State; decided: State }[] {
    if (!this.optimum) return [];
    return [...staysUnder(this.process, this.optimum)]
      .filter(
        ({ state, decided, share }) =>
          share > 1e-6 && decided.join() !== policy(state, () => 0).join(),
      )
      .sort((a, b) => b.share - a.share)
      .slice(0, MOST_DEPARTURES);
  }

  private standingOf(rule: Rule, stream: keyof typeof EVENTS): Standing {
    const { policy, process = this.process } = rule;
    const { seed, progress } = this.tools;
    progress(`scoring "${rule.name}"`);
    const exact =
      this.optimum &&
      unlessOversized(() => evaluate(process, policy, { mostStates: MOST_STATES, progress }));
    if (exact)
      return { ...rule, accuracy: 'exact', figures: exact, reward: rewardOf(process, exact) };
    const trial = { seed, stream, ...this.lengthFor(stream) };
    const { figures, reward, rewards } = simulate(process, policy, trial);
    return {
      ...rule,
      accuracy: 'simulated',
      figures,
      reward: reward.mean,
      halfWidth: reward.halfWidth,
      rewards,
    };
  }

  private lengthFor(stream: keyof typeof EVENTS): Length {
    return ensure(this.lengths, stream, () => lengthOf(EVENTS[stream], this.process, this.usual));
  }
}

/** Rewards that differ only by rounding count as equal. */
export function firstOfBest<T>(items: T[], rewardOfItem: (item: T) => number): T {
  return bestOf(items, (item) => Number(rewardOfItem(item).toPrecision(9)));
}

/** A row of the result's table of policies. */
export function rowOf({ name, accuracy, halfWidth }: Standing, figures: object): object {
  return { name, accuracy, ...figures, halfWidth: halfWidth ?? null };
}

function versus(one: Standing, other: Standing): string {
  const difference = one.reward - other.reward;
  const share = Math.abs(difference / other.reward);
  if (!(share >= 1e-6)) return 'does the same';
  const [low, high] =
    one.rewards && other.rewards
      ? comparePaired(one.rewards, other.rewards).interval
      : [-1, 1].map((side) => difference + side * (one.halfWidth ?? other.halfWidth ?? 0));
  const doubt = low! * high! < 0 ? ', which is within the noise' : '';
  return `does ${percent(share)} ${difference > 0 ? 'better' : 'worse'}${doubt}`;
}
