import { sumOf } from '@shiftloop/plant';
import { estimateRatio } from '../../engines/simulator/estimate';
import { curveOf } from '../../plot';
import { Refusal } from '../../refusal';
import type { Findings, Study } from '../../study';
import { figure, listed, percent } from '../../wording';
import { deliveriesOf, design } from './design';
import { type Network, readNetwork } from './network-file';
import { scenariosOf } from './outages';

const ORIGIN =
  'After Azaron and Furmans, "Designing Efficient Supply Chain Networks under Supply Disruption and Demand Uncertainty", for one product and one material. Their program foresees the outages. The cost without foresight is our addition.';
const MOST_COLUMNS = 60_000;
const SERVICE_LEVELS = [0.5, 0.8, 0.9, 0.99];

export const studyNetwork: Study = (document, inputs, { seed, highs, progress }) => {
  const network = readNetwork(document, inputs);
  const { periods, suppliers, sites, markets, serviceLevel } = network;
  const hopeless = whyInfeasible(network);
  if (hopeless)
    throw new Refusal('infeasible', `${hopeless}. With a shortageCost, deliveries may fall short`);
  const { scenarios, isSampled } = scenariosOf(network, seed);
  const columns =
    scenarios.length * periods * (suppliers.length + (sites.length + 1) * (markets.length + 2));
  if (columns > MOST_COLUMNS)
    throw new Refusal(
      'oversized',
      `${scenarios.length} scenarios make ${figure(columns)} variables, and the most is ${figure(MOST_COLUMNS)}. Lower scenarios or periods`,
    );

  const length = columns > MOST_COLUMNS / 10 ? 'long' : undefined;
  progress('choosing the sites', length);
  const best = design(network, scenarios, { hasForesight: true, highs });
  if (!best)
    throw new Refusal('infeasible', 'no sites were found that can deliver in every scenario');
  const namesOf = (isOpen: boolean[]): string[] =>
    sites.filter((_, site) => isOpen[site]).map(({ id }) => id);
  const choice = `open ${listed(namesOf(best.isOpen)) || 'no site'}`;

  const elaborate = (): Findings => {
    progress('choosing the sites without foresight', length);
    const blind = design(network, scenarios, { hasForesight: false, highs });
    const curve = curveOf('the advised sites', [...SERVICE_LEVELS, serviceLevel], (level) => {
      progress(`trying a service level of ${percent(level)}`);
      if (level === serviceLevel) return best.cost;
      const settings = { hasForesight: true, highs, isOpen: best.isOpen };
      return design({ ...network, serviceLevel: level }, scenarios, settings)?.cost ?? NaN;
    });
    const isProven = best.gap < 1e-5;
    return {
      advice: `${choice}: the expected cost is ${figure(best.cost, 6)}${blind ? `, or ${figure(blind.cost, 6)} if outages cannot be foreseen` : ''}.`,
      method: `two-stage mixed-integer program over ${isSampled ? 'sampled' : 'all'} outage scenarios`,
      accuracy: isSampled ? 'simulated' : isProven ? 'exact' : 'approximate',
      origin: ORIGIN,
      figures: {
        open: namesOf(best.isOpen),
        expectedCost: best.cost,
        halfWidth: isSampled ? estimateRatio(best.runningCosts, Number).halfWidth : null,
        scenarios: scenarios.length,
        withoutForesight: blind ? { open: namesOf(blind.isOpen), expectedCost: blind.cost } : null,
        markets: deliveriesOf(network).map((deliveries, index) => ({
          id: markets[index]!.id,
          deliveries,
        })),
      },
      plots: [
        {
          x: 'service level',
          y: 'expected cost',
          curves: [{ ...curve, points: curve.points.filter(([, cost]) => !Number.isNaN(cost)) }],
          advised: [serviceLevel, best.cost],
        },
      ],
      warnings: [
        !isProven &&
          `The search ran out of time. Other sites may cost up to ${percent(best.gap)} less.`,
        !blind && 'Without foresight, no sites were found that can deliver in every scenario.',
        blind &&
          blind.isOpen.join() !== best.isOpen.join() &&
          `Without foresight, open ${listed(namesOf(blind.isOpen)) || 'no site'} instead.`,
        isSampled &&
          'A sampled scenario gives its future away once it differs from the others, so the cost without foresight is too low.',
      ].filter((warning) => typeof warning === 'string'),
    };
  };
  return { choice, elaborate };
};

/** The worst case is that all who can fail are down throughout. A sample might miss it. */
function whyInfeasible(network: Network): string | undefined {
  const { suppliers, sites, periods, materialPerUnit, shortageCost } = network;
  if (shortageCost !== undefined) return undefined;
  const wanted = sumOf(deliveriesOf(network), Number);
  const capacity = sumOf(sites, (site) => site.capacity);
  if (wanted > capacity)
    return `the markets need ${figure(wanted)} a period at this service level, and all sites have a capacity of ${figure(capacity)}`;
  const sure = sumOf(suppliers, (supplier) =>
    supplier.failuresPerPeriod > 0 ? 0 : supplier.capacity,
  );
  const lacking = periods * (wanted * materialPerUnit - sure) - sumOf(sites, ({ stock }) => stock);
  if (lacking <= 1e-9) return undefined;
  const fallible = suppliers
    .filter(({ failuresPerPeriod }) => failuresPerPeriod > 0)
    .map(({ id }) => id);
  return `${fallible.length > 0 ? `in an outage of ${listed(fallible)} the other` : 'the'} suppliers deliver ${figure(sure)} a period, and ${figure(wanted * materialPerUnit)} are needed`;
}
