import { Field, kinds, Optional } from '@shiftloop/plant';
import { optimise } from '../../engines/markov/optimise';
import { widen } from '../../engines/markov/widen';
import { spread } from '../../engines/numbers';
import type { Point } from '../../engines/search/lattice';
import { search } from '../../engines/search/search';
import type { Tools } from '../../engines/tools';
import { demandPerHour, oneByOne } from '../../inputs/flows';
import { workRate } from '../../inputs/output';
import { curveOf } from '../../plot';
import { Refusal } from '../../refusal';
import type { Findings, Study } from '../../study';
import { figure } from '../../wording';
import { Contest, firstOfBest, rowOf, type Rule } from '../contest';
import { readModel } from '../model-file';
import {
  byThresholds,
  CostsFile,
  type Machine,
  machineProcess,
  NEVER_ON,
  type Thresholds,
  thresholdsOf,
  VariationFile,
} from './machine-process';

const ORIGIN =
  'After Balpınarlı, Doğru, Karabağ, Khayyati and Tan, "Energy-efficient production control of a production/inventory system with Deep Q-Networks". Their network is unspecified. Our learner keeps tables instead.';

class MachineFile {
  @Optional(kinds.identifier) material?: string;
  @Optional(kinds.positiveAmount) demandPerHour?: number;
  @Optional(kinds.positiveAmount) productionPerHour?: number;
  @Field(kinds.positiveAmount) warmUpsPerHour!: number;
  @Field(kinds.shape(CostsFile)) costs!: CostsFile;
  @Optional(kinds.shape(VariationFile)) variation?: VariationFile;
}

export const studyEnergyMachine: Study = (document, inputs, tools) => {
  const { material, costs, variation, ...file } = readModel(MachineFile, document);
  const exponential: Machine = {
    demand: inputs.take('demandPerHour', file.demandPerHour, (log) =>
      oneByOne(demandPerHour(log, material)),
    ),
    production: inputs.take('productionPerHour', file.productionPerHour, (log) =>
      workRate(log, 'material', material),
    ),
    warmUp: file.warmUpsPerHour,
    costs,
  };
  const guess = solveExactly(exponential, tools);
  const isExponential = Object.values({ ...variation }).every((one) => one === 1);
  const mostStock = (isExponential ? 1 : 2) * guess.mostStock;
  const process = machineProcess({ ...exponential, variation }, mostStock);
  const contest = new Contest(process, byThresholds(guess), tools, isExponential);
  const ruleOf = (thresholds: Thresholds): Rule => ({
    name: thresholds.restartAt === undefined ? 'never off' : 'thresholds',
    policy: byThresholds(thresholds),
  });
  const rewardAt = (thresholds: Thresholds): number => contest.tryOut(ruleOf(thresholds)).reward;
  const thresholdsAt = ([stopAt, restartAt]: Point): Thresholds => ({ stopAt: stopAt!, restartAt });
  const bestFrom = (start: Point): Thresholds =>
    thresholdsAt(
      search({
        spans: start.map(() => ({ low: 0, high: mostStock })),
        start,
        effort: 9,
        scoreOf: (point) => ({ value: rewardAt(thresholdsAt(point)) }),
      }).point,
    );
  const neverOff = bestFrom([guess.stopAt]);
  const switching = isExponential
    ? guess
    : bestFrom([guess.stopAt + 1, guess.restartAt ?? guess.stopAt >> 1]);
  // Thresholds that the stock never reaches gain nothing, and then the simpler rule wins.
  const best = firstOfBest([neverOff, switching, NEVER_ON], rewardAt);
  const { stopAt, restartAt } = best;
  const choice =
    restartAt === undefined
      ? `never switch the machine off, and let it idle at a stock of ${stopAt}`
      : restartAt < 0
        ? 'leave the machine off, since lost sales cost less than running it'
        : `switch the machine off at a stock of ${stopAt}, and restart it at ${restartAt}`;

  const elaborate = (): Findings => {
    const [advised, idling] = [contest.score(ruleOf(best)), contest.score(ruleOf(neverOff))];
    const { challengers, comparison } = contest.challenge(advised);
    const stops = [...spread(1, Math.min(mostStock, 2 * stopAt + 4), 16), stopAt];
    const restart = Math.max(0, restartAt ?? stopAt >> 1);
    const isOff = restartAt !== undefined;
    return {
      advice: `${choice}: that costs ${figure(-advised.reward)} an hour${isOff ? `, against ${figure(-idling.reward)} if it is never off` : ''}.`,
      method: contest.method,
      accuracy: advised.accuracy,
      origin: ORIGIN,
      figures: {
        switchOffAt: isOff ? stopAt : null,
        restartAt: isOff && restartAt >= 0 ? restartAt : null,
        idleAt: isOff ? null : stopAt,
        costPerHour: -advised.reward,
        comparison,
        policies: [advised, ...(isOff ? [idling] : []), ...challengers].map((standing) => {
          const { holding = 0, lostSale = 0, start = 0 } = standing.figures;
          return rowOf(standing, {
            meanStock: holding,
            lostSalesPerHour: lostSale,
            startsPerHour: start,
            costPerHour: -standing.reward,
          });
        }),
      },
      plots: [
        {
          x: 'stock at which the machine stops',
          y: 'cost per hour',
          curves: [
            curveOf(
              `off, and restarted at ${restart}`,
              stops.filter((one) => one > restart),
              (one) => -rewardAt({ stopAt: one, restartAt: restart }),
            ),
            curveOf('idle', stops, (one) => -rewardAt({ stopAt: one })),
          ],
          advised: [stopAt, -rewardAt(best)],
        },
      ],
      warnings:
        exponential.demand >= exponential.production
          ? [
              'Demand is at least what the machine can make, so it seldom stops and many sales are lost.',
            ]
          : [],
    };
  };
  return { choice, elaborate };
};

function solveExactly(machine: Machine, { progress }: Tools): Thresholds & { mostStock: number } {
  const { demand, warmUp, costs } = machine;
  if (costs.holding === 0)
    throw new Refusal(
      'unstable',
      'costs.holding is 0, so more stock is always better. Give it a cost',
    );
  // With less room than an economic lot and the demand of a long warm-up, going off could not pay.
  const lot = Math.sqrt((2 * demand * (costs.start + costs.warmUp / warmUp)) / costs.holding);
  return widen([Math.ceil(8 + 2 * lot + (8 * demand) / warmUp)], ([mostStock = 0]) => {
    const thresholds = thresholdsOf(
      optimise(machineProcess(machine, mostStock), progress),
      mostStock,
    );
    return { ...thresholds, mostStock, isCramped: [thresholds.stopAt > 0.8 * mostStock] };
  });
}
