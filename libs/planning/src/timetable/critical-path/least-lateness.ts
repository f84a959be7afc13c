import { groupBy, sumOf } from '@shiftloop/plant';
import type { Node } from './graph';

/**
 * No order of the nodes is less late than this: by their longest chain of supply, and by the work
 * that has only one lane to go to. Suppliers come before their users, and only `dues` count.
 */
export function leastLateness(nodes: Node[], dues: Map<number, number>): number {
  const lengths = nodes.map(({ choices }) => Math.min(...choices.map(({ ms }) => ms)));
  const heads: number[] = [];
  for (const { before } of nodes)
    heads.push(Math.max(0, ...before.map(({ node, lag }) => heads[node]! + lengths[node]! + lag)));
  const tails = nodes.map(() => -Infinity);
  for (const [index, { after }] of [...nodes.entries()].reverse())
    tails[index] = Math.max(
      -(dues.get(index) ?? Infinity),
      ...after.map(({ node, lag }) => lag + lengths[node]! + tails[node]!),
    );
  const needed = [...nodes.keys()].filter((node) => tails[node]! > -Infinity);
  const lanes = groupBy(
    needed.filter((node) => nodes[node]!.choices.length === 1),
    (node) => nodes[node]!.choices[0]!.lane,
  );
  const spanOf = (some: number[]): number =>
    Math.min(...some.map((node) => heads[node]!)) +
    sumOf(some, (node) => lengths[node]!) +
    Math.min(...some.map((node) => tails[node]!));
  return Math.max(0, ...needed.map((node) => spanOf([node])), ...[...lanes.values()].map(spanOf));
}
