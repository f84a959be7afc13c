import { addTo, groupBy, sumOf } from '@shiftloop/plant';
import type { Allocation } from '../course/allocation';
import type { Trade } from '../course/schedule';
import { makersOf } from '../problem/operations';
import type { OpenRun, Problem } from '../problem/problem';
import { restOfPiece } from '../problem/runs';
import { hoursByOperation } from './quota';
import { unitsToBegin } from './wants';

/**
 * The program may begin part of a piece or of a minimum run, but those need all their inputs to
 * start. This raises a period's runs to what they will need, and says by material what is still lacking.
 */
export function withPieceSupplies(
  { operations }: Problem,
  allocation: Allocation,
  openRuns: OpenRun[],
  stockOf: (material: number) => number,
): { allocation: Allocation; lacking: Map<number, number> } {
  const lacking = new Map<number, number>();
  if (
    !allocation.runs.some(
      ({ operation }) => operations[operation]!.isWhole || operations[operation]!.minUnits > 0,
    )
  )
    return { allocation, lacking };
  const hours = hoursByOperation([allocation]);
  const runs = [...allocation.runs];
  const [makers, open] = [makersOf(operations), groupBy(openRuns, ({ operation }) => operation)];
  for (const [index, operation] of [...operations.entries()].reverse()) {
    const { outputs, inputs, rate, minUnits } = operation;
    const good = operation.yields[0]!;
    const rests = (open.get(index) ?? [])
      .map(({ done }) => restOfPiece(operation, done))
      .filter(Boolean);
    const planned = (hours.get(index) ?? 0) * rate;
    // The maker that the program chose, or else the first, makes up for what is lacking.
    const own = outputs.filter(({ material }) => {
      const all = makers.get(material) ?? [];
      return (
        lacking.has(material) &&
        good > 0 &&
        (all.findLast((maker) => hours.has(maker)) ?? all[0]) === index
      );
    });
    const pieces = Math.max(
      0,
      ...own.map(({ material, perHour }) => (lacking.get(material)! * rate) / (perHour * good)),
    );
    const progress = Math.max(
      planned,
      pieces > 0 ? pieces - rests.length + sumOf(rests, Number) : 0,
    );
    if (progress > planned + 1e-6)
      runs.push({ operation: index, hours: (progress - planned) / rate });
    if (progress < 1e-6 && rests.length === 0) continue;
    const units = Math.max(
      unitsToBegin(operation, progress - sumOf(rests, Number)),
      open.has(index) ? 0 : minUnits,
    );
    for (const { material, perHour } of inputs)
      lacking.set(
        material,
        (lacking.get(material) ?? -stockOf(material)) + (units * perHour) / rate,
      );
    for (const { material, perHour } of outputs)
      if (lacking.has(material))
        addTo(lacking, material, (-(units + rests.length) * perHour * good) / rate);
  }
  return { allocation: { ...allocation, runs }, lacking };
}

/** Raises the first period's purchases by what is lacking and not on its way. */
export function withPurchases(
  { materials }: Problem,
  trades: Trade[],
  lacking: Map<number, number>,
): Trade[] {
  const raised = trades.map((trade) => ({ ...trade }));
  for (const [material, quantity] of lacking) {
    const { purchases, purchaseMultiple: multiple, deliveries } = materials[material]!;
    const known = raised.find((one) => one.material === material && one.period === 0);
    const missing =
      quantity -
      (known?.bought ?? 0) -
      sumOf(deliveries, (one) => (one.stage > 0 ? one.quantity : 0));
    if (missing < 1e-6 || purchases[0]!.limit === 0) continue;
    const trade = known ?? { material, period: 0, bought: 0, sold: 0, disposed: 0 };
    if (!known) raised.unshift(trade);
    trade.bought = Math.min(
      purchases[0]!.limit,
      trade.bought + (multiple ? Math.ceil(missing / multiple - 1e-6) * multiple : missing),
    );
  }
  return raised;
}
