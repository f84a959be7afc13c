import { asItIs, type Figures, type Policy, type Process, type State } from '../process';
import type { Progress } from '../tools';
import { explore } from './chain';
import { stationary } from './stationary';

/** They take about 600 MB. */
export const MOST_STATES = 1_500_000;

export interface Stay {
  state: State;
  decided: State;
  /** Of the time, in the long run. */
  share: number;
}

export interface Limits {
  mostStates?: number;
  progress?: Progress;
}

export function* staysUnder(
  process: Process,
  policy: Policy,
  { mostStates = MOST_STATES, progress }: Limits = {},
): Generator<Stay> {
  const decide = (state: State): State => policy(state, () => 0);
  const chain = explore(process, (state) => [decide(state)], mostStates);
  const shares = stationary(chain, progress);
  for (let number = 0; number < shares.length; number++) {
    const state = chain.states.stateAt(number);
    yield { state, decided: decide(state), share: shares[number]! };
  }
}

/** The exact long-run figures of a process whose times are all exponential. */
export function evaluate(process: Process, policy = asItIs, limits?: Limits): Figures {
  const figures: Figures = {};
  const add = (name: string, amount: number): void =>
    void (figures[name] = (figures[name] ?? 0) + amount);
  for (const { decided, share } of staysUnder(process, policy, limits)) {
    const levels = process.levels(decided);
    for (const name in levels) add(name, share * levels[name]!);
    for (const { rate, counts } of process.activities(decided))
      if (counts !== undefined) add(counts, share * rate);
  }
  return figures;
}
