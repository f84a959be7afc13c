import { Random, TwoStateChain } from '@shiftloop/plant';
import { combinations, range } from '../../engines/numbers';
import type { Network } from './network-file';

export interface Scenario {
  chance: number;
  /** By period and supplier. */
  isUp: boolean[][];
}

/** Every course of the outages, or a sample if they are too many. All are up one period before the start. */
export function scenariosOf(
  network: Network,
  seed: number,
): { scenarios: Scenario[]; isSampled: boolean } {
  const { suppliers, periods, scenarios: most } = network;
  const chains = suppliers.map(({ failuresPerPeriod, recoveriesPerPeriod }) =>
    failuresPerPeriod > 0
      ? new TwoStateChain(1 / failuresPerPeriod, 1 / recoveriesPerPeriod)
      : undefined,
  );
  const chanceUp = (supplier: number, { isUp }: Scenario): number => {
    const chain = chains[supplier];
    if (!chain) return 1;
    const recovers = chain.chanceUpAfter(1);
    const fails = (recovers * chain.chanceDown) / (1 - chain.chanceDown);
    return (isUp.at(-1)?.[supplier] ?? true) ? 1 - fails : recovers;
  };
  const isSampled = 2 ** (chains.filter(Boolean).length * periods) > most;
  const random = new Random(seed, 'outages');
  const onward = (scenario: Scenario): Scenario[] => {
    const states = isSampled
      ? [chains.map((_, supplier) => random.chance(chanceUp(supplier, scenario)))]
      : combinations(chains.map((chain) => (chain ? [true, false] : [true])));
    const chanceOf = (state: boolean[]): number =>
      state.reduce(
        (chance, isUp, index) =>
          chance * (isUp ? chanceUp(index, scenario) : 1 - chanceUp(index, scenario)),
        1,
      );
    return states.map((state) => ({
      chance: scenario.chance * (isSampled ? 1 : chanceOf(state)),
      isUp: [...scenario.isUp, state],
    }));
  };
  const roots = range(isSampled ? most : 1).map((): Scenario => ({
    chance: isSampled ? 1 / most : 1,
    isUp: [],
  }));
  return {
    scenarios: range(periods).reduce((scenarios) => scenarios.flatMap(onward), roots),
    isSampled,
  };
}
