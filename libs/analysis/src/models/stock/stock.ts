import { Field, kinds, Optional, sumOf } from '@shiftloop/plant';
import { optimise } from '../../engines/markov/optimise';
import { bestOf, range } from '../../engines/numbers';
import type { State } from '../../engines/process';
import type { Point } from '../../engines/search/lattice';
import { search } from '../../engines/search/search';
import { demandPerHour, oneByOne, returnsPerHour } from '../../inputs/flows';
import { workRate } from '../../inputs/output';
import { curveOf } from '../../plot';
import { Refusal } from '../../refusal';
import type { Findings, Study } from '../../study';
import { figure, percent } from '../../wording';
import { checkList, readModel } from '../model-file';
import { byPriority, loadOf, MAKING, NOTHING, type Product, solveStocks } from './stock-process';

const ORIGIN =
  'After Gandomkar Ghalhar and Karaesmen, "Optimal Dynamic Scheduling Policy for a Two Product Make-To-Stock Production System with Exogenous Returns". Their index rule is not given, so the optimum is set beside fixed priorities.';
/** A stock's chance is negligible once it has fallen by e to this power. */
const REACH = 18;
const MOST_STATES = 40_000;
const FIRST_REACHES = [8, 8, 8, 8];
/** The switching curve is given down to this backlog. */
const SHOWN_BACKLOG = 3;

class ProductFile {
  @Field(kinds.identifier) id!: string;
  @Optional(kinds.positiveAmount) demandPerHour?: number;
  @Optional(kinds.amount) returnsPerHour?: number;
  @Optional(kinds.positiveAmount) productionPerHour?: number;
  @Field(kinds.positiveAmount) holdingCost!: number;
  @Field(kinds.positiveAmount) backlogCost!: number;
  @Field(kinds.amount) unitCost = 0;
}

class StockFile {
  @Field(kinds.listOf(kinds.shape(ProductFile))) products!: ProductFile[];
}

export const studyStock: Study = (document, inputs, { progress }) => {
  const file = readModel(StockFile, document);
  checkList('products', file.products, 2, 2);
  const products = file.products.map((product): Product => {
    const { id } = product;
    return {
      ...product,
      demandPerHour: inputs.take(`${id}.demandPerHour`, product.demandPerHour, (log) =>
        oneByOne(demandPerHour(log, id)),
      ),
      returnsPerHour: inputs.take(`${id}.returnsPerHour`, product.returnsPerHour, (log) =>
        oneByOne(returnsPerHour(log, id)),
      ),
      productionPerHour: inputs.take(`${id}.productionPerHour`, product.productionPerHour, (log) =>
        workRate(log, 'material', id),
      ),
    };
  });
  refuseHopeless(products);
  const { policy, cost, reaches } = solveStocks(
    products,
    FIRST_REACHES,
    (process) => optimise(process, progress),
    progress,
  );
  const makingAt = (stocks: State): number => policy([...stocks, NOTHING], () => 0)[MAKING]!;
  let idleAt: State = [0, 0];
  for (let making; (making = makingAt(idleAt)) !== NOTHING;)
    idleAt = idleAt.with(making, idleAt[making]! + 1);
  const [first, second] = products as [Product, Product];
  const choice = `make stock up to ${idleAt[0]} of ${first.id} and ${idleAt[1]} of ${second.id}`;

  const elaborate = (): Findings => {
    const rules = [
      [0, 1],
      [1, 0],
    ].map((order) => {
      let known = FIRST_REACHES;
      const costAt = (baseStocks: Point): number => {
        progress('searching the base stocks');
        const solved = solveStocks(products, known, () => byPriority(order, baseStocks));
        known = solved.reaches;
        return solved.cost;
      };
      const { point, value } = search({
        spans: products.map(() => ({ low: 0, high: 10_000 })),
        start: idleAt,
        effort: 9,
        scoreOf: (baseStocks) => ({ value: -costAt(baseStocks) }),
      });
      const row = {
        name: `priority to ${products[order[0]!]!.id}`,
        baseStocks: point,
        costPerHour: -value,
      };
      return { row, costAt, last: order[1]! };
    });
    const { row: rule, costAt, last } = bestOf(rules, ({ row }) => -row.costPerHour);
    const stocks = range(7, Math.max(0, rule.baseStocks[last]! - 3));
    const shown = (index: number): number[] =>
      range(SHOWN_BACKLOG + reaches[2 + index]! + 1, -SHOWN_BACKLOG);
    return {
      advice: `${choice}, and choose between them by the switching curve: that costs ${figure(cost, 5)} an hour, ${percent(Math.max(0, 1 - cost / rule.costPerHour))} less than the best fixed priority.`,
      method: 'Markov decision process, with the stocks cut off where that no longer matters',
      accuracy: 'exact',
      origin: ORIGIN,
      figures: {
        costPerHour: cost,
        products: products.map(({ id }, index) => ({ id, idleAt: idleAt[index] })),
        switchingCurve: shown(1)
          .filter((stock) => stock <= idleAt[1]!)
          .map((stock) => ({
            stockOfSecond: stock,
            makeFirstBelow: shown(0).find((own) => makingAt([own, stock]) !== 0),
          })),
        policies: [
          { name: 'best possible', baseStocks: idleAt, costPerHour: cost },
          ...rules.map(({ row }) => row),
        ],
      },
      plots: [
        {
          x: `base stock of ${products[last]!.id}`,
          y: 'cost per hour',
          curves: [
            curveOf(rule.name, stocks, (stock) => costAt(rule.baseStocks.with(last, stock))),
            curveOf('best possible', stocks, () => cost),
          ],
        },
      ],
    };
  };
  return { choice, elaborate };
};

function refuseHopeless(products: Product[]): void {
  for (const { id, demandPerHour, returnsPerHour } of products)
    if (returnsPerHour >= demandPerHour)
      throw new Refusal(
        'unstable',
        `${id} comes back at ${figure(returnsPerHour)} an hour and is demanded at ${figure(demandPerHour)}, so its stock grows without end`,
      );
  const hoursFor = (key: 'demandPerHour' | 'returnsPerHour'): number =>
    sumOf(products, (product) => product[key] / product.productionPerHour);
  const load = loadOf(products);
  const cause = `demand less returns takes ${percent(load)} of the machine's time`;
  if (load >= 1 - 1e-9) throw new Refusal('unstable', `${cause}, so the backlog grows without end`);
  // Over how many units the chance of a backlog, and of each surplus, falls by a factor of e.
  const backlog = -1 / Math.log(hoursFor('demandPerHour') / (1 + hoursFor('returnsPerHour')));
  const surplus = products.map(
    ({ demandPerHour, returnsPerHour }) => -1 / Math.log(returnsPerHour / demandPerHour),
  );
  const [narrow, wide] = surplus.map((tail) => REACH * (tail + 1)).sort((a, b) => a - b);
  if ((narrow! + 2 * backlog) * (wide! + REACH * backlog) > MOST_STATES)
    throw new Refusal(
      'oversized',
      `${Math.max(...surplus) > backlog ? 'returns nearly match demand' : cause}, so the stocks range over more than ${figure(MOST_STATES)} states`,
    );
}
