import { forecastFor, sumOf, SupplyRisks, type Workload } from '@shiftloop/plant';
import type { Material, Problem } from '../problem';
import type { StockHedge, Target } from './hedge';
import { normalTail } from './tails';

const TRANCHES = 4;
/** With free storage the best stock would have no limit. */
const LEAST_RISK = 0.01;
/** At the full price of stock and backlog together, a plan could gain by having both. */
const HIGHEST_PRICE = 0.9;

interface Threat {
  against: string;
  /** The chance that it takes more than some stock. */
  tail: (stock: number) => number;
}

/**
 * The newsvendor's stock: a unit is worth holding while the chance that it is needed exceeds the
 * holding cost's share of holding and backlog cost together.
 */
export function stockHedgesOf(problem: Problem, workload: Workload): StockHedge[] {
  // A terminal condition has its own margin, and a campaign has no later demand to protect.
  if (problem.terminal.kind !== 'none') return [];
  const risks = new SupplyRisks(workload);
  return problem.materials.flatMap((material, index) => {
    if (material.backlogCost === 0 || !material.demand.some(Boolean)) return [];
    const forecast = forecastFor(workload.state, material.id, workload.periods);
    const reasons = new Set<string>();
    const targets = problem.periods.flatMap((_, period): Target[] => {
      const threats = [
        ...forecastError(workload, material, forecast[period]!),
        ...outages(workload, risks, material, period),
      ];
      const target = targetFor(material, period, threats);
      if (!target) return [];
      for (const { against, tail } of threats)
        if (tail(0) > riskWorthTaking(material) / 2) reasons.add(against);
      const isLast = period === problem.periods.length - 1 && problem.tail.buckets.length === 0;
      if (isLast && material.demand.slice(period + 1).some(Boolean))
        // Stock that is missing then still has to be made, so making it earlier is no extra cost.
        for (const tranche of target.tranches)
          tranche.price += workload.routes.unitCost(material.id);
      const highest = HIGHEST_PRICE * (material.holdingCost + material.backlogCost);
      for (const tranche of target.tranches) tranche.price = Math.min(tranche.price, highest);
      return [target];
    });
    const against = [...reasons].slice(0, 3).join(', and ') || 'several small risks';
    return targets.length > 0 ? { material: index, against, targets } : [];
  });
}

function riskWorthTaking({ holdingCost, backlogCost }: Material): number {
  return Math.max(LEAST_RISK, holdingCost / (holdingCost + backlogCost));
}

function targetFor(material: Material, period: number, threats: Threat[]): Target | undefined {
  const tail = (stock: number): number => sumOf(threats, (threat) => threat.tail(stock));
  const accepted = riskWorthTaking(material);
  if (tail(0) <= accepted) return undefined;
  let [low, high] = [0, 1];
  while (tail(high) > accepted) high *= 2;
  for (let halving = 0; halving < 20; halving++) {
    const middle = (low + high) / 2;
    if (tail(middle) > accepted) low = middle;
    else high = middle;
  }
  const width = low / TRANCHES;
  const tranches = Array.from({ length: TRANCHES }, (_, rank) => ({
    width,
    price: (material.holdingCost + material.backlogCost) * tail(low - (rank + 0.5) * width),
  }));
  return low > 1e-3 ? { period, tranches } : undefined;
}

function forecastError(workload: Workload, { id }: Material, forecast: number): Threat[] {
  if (!workload.uses('safety-stock') || forecast === 0) return [];
  const returns = workload.uses('returns') ? workload.errors.returns(id).variance : 0;
  const deviation = Math.sqrt((workload.errors.spread(id) * forecast) ** 2 + returns);
  return [{ against: 'forecast error', tail: (stock) => normalTail(stock / deviation) }];
}

/** An outage of exponential length takes its share of the coming demand for as long as it lasts. */
function outages(
  workload: Workload,
  risks: SupplyRisks,
  { id, demand }: Material,
  period: number,
): Threat[] {
  const coming = demand.slice(period + 1);
  const total = sumOf(coming, Number);
  if (!workload.uses('outage-stock') || total === 0) return [];
  return risks.of(id).flatMap(({ against, chance, share, periods }) => {
    const span = Math.min(coming.length, Math.ceil(2 * periods));
    const meanLoss = (share * periods * sumOf(coming.slice(0, span), Number)) / span;
    const tail = (stock: number): number =>
      stock < share * total ? chance * Math.exp(-stock / meanLoss) : 0;
    return meanLoss > 0 ? { against, tail } : [];
  });
}
