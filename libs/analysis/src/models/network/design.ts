import { Program, sum, type Term, withSession } from '@shiftloop/planning';
import { ensure, sumOf } from '@shiftloop/plant';
import type { Highs } from 'highs';
import { jStat } from 'jstat';
import type { Network } from './network-file';
import type { Scenario } from './outages';

export interface Design {
  /** By site. */
  isOpen: boolean[];
  cost: number;
  /** How much better the best design could be, as a share. */
  gap: number;
  /** By scenario, without the cost of opening. */
  runningCosts: number[];
}

/** What is bought, made, stored and shipped in one period, for all the scenarios that share it. */
interface Decisions {
  /** By site. */
  stocks: number[];
  costs: Term[];
}

const TIME_LIMIT_MS = 60_000;
const GAP = 1e-6;

/** What each market is to get in a period. */
export function deliveriesOf({ markets, serviceLevel }: Network): number[] {
  return markets.map(
    ({ demand, deviation }) => demand + jStat.normal.inv(serviceLevel, 0, 1) * deviation,
  );
}

/**
 * The sites that cost least, with what follows in each scenario. With foresight a scenario decides by
 * all its outages, and without it only by those so far. Undefined if none is found.
 */
export function design(
  network: Network,
  scenarios: Scenario[],
  { hasForesight, highs, isOpen }: { hasForesight: boolean; highs: Highs; isOpen?: boolean[] },
): Design | undefined {
  const program = new Program();
  const opened = network.sites.map(({ openingCost }) => program.integerColumn(openingCost, 1));
  isOpen?.forEach((open, site) => program.equal([[opened[site]!, 1]], Number(open)));
  const known = new Map<string, Decisions>();
  const costsByScenario = scenarios.map(({ chance, isUp }) => {
    let before: Decisions | undefined;
    const costs = isUp.flatMap((suppliersUp, period) => {
      const knowledge = `${period} ${isUp.slice(0, hasForesight ? undefined : period + 1).join()}`;
      before = ensure(known, knowledge, () =>
        addPeriod(program, network, opened, suppliersUp, before),
      );
      return before.costs;
    });
    for (const [column, cost] of costs) program.costs[column]! += chance * cost;
    return costs;
  });

  const deadline = performance.now() + TIME_LIMIT_MS;
  const solution = withSession({ highs, deadline }, program, (session) =>
    isOpen ? session.solveRelaxation(deadline) : session.solveIntegers(deadline, GAP),
  );
  if (!solution) return undefined;
  const { values, objective, bound } = solution;
  return {
    isOpen: opened.map((column) => values[column]! > 0.5),
    cost: objective,
    gap: (objective - bound) / (objective || 1),
    runningCosts: costsByScenario.map((costs) =>
      sumOf(costs, ([column, cost]) => cost * values[column]!),
    ),
  };
}

function addPeriod(
  program: Program,
  network: Network,
  opened: number[],
  suppliersUp: boolean[],
  before?: Decisions,
): Decisions {
  const { suppliers, sites, markets, materialPerUnit, shortageCost } = network;
  const costs: Term[] = [];
  const column = (cost: number, upper?: number): number => {
    const added = program.column(0, upper);
    costs.push([added, cost]);
    return added;
  };
  const deliveries = deliveriesOf(network);
  const bought = suppliers.flatMap(({ price, capacity }, index) =>
    suppliersUp[index] ? column(price, capacity) : [],
  );
  const flows = sites.map(({ capacity, unitCost, freightTo, stock: initial }, site) => {
    const shipped = markets.map(({ id }) =>
      column(unitCost + (Object.hasOwn(freightTo, id) ? freightTo[id]! : network.freightCost)),
    );
    const [received, stock] = [column(0), column(network.holdingCost)];
    const carried: Term = before ? [before.stocks[site]!, 1] : [opened[site]!, initial];
    program.equal([carried, [received, 1], ...sum(shipped, -materialPerUnit), [stock, -1]], 0);
    program.atMost(
      [...sum(shipped), [opened[site]!, -Math.min(capacity, sumOf(deliveries, Number))]],
      0,
    );
    return { shipped, received, stock };
  });
  // A supplier charges the same for every site, so it need not be said who supplies whom.
  program.equal(
    [
      ...sum(bought),
      ...sum(
        flows.map(({ received }) => received),
        -1,
      ),
    ],
    0,
  );
  deliveries.forEach((amount, market) => {
    const short = shortageCost === undefined ? undefined : column(shortageCost);
    program.equal(sum([...flows.map(({ shipped }) => shipped[market]), short]), amount);
  });
  return { stocks: flows.map(({ stock }) => stock), costs };
}
