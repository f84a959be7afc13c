import { Field, kinds, Optional, sumOf } from '@shiftloop/plant';
import { bestOf, range, spread } from '../../engines/numbers';
import { asItIs } from '../../engines/process';
import type { Point } from '../../engines/search/lattice';
import { search } from '../../engines/search/search';
import { workRate } from '../../inputs/output';
import { ReliabilityFile, reliabilityOf } from '../../inputs/reliability';
import { Refusal } from '../../refusal';
import type { Findings, Study } from '../../study';
import { figure, listed, percent } from '../../wording';
import { Contest, rowOf, type Rule, type Standing } from '../contest';
import { buffersInOrder, checkList, readModel } from '../model-file';
import { EnergyLine, PowerFile } from './line-process';

const ORIGIN =
  'After Rezaee Elyatoo, Sylla and Di Mascolo, "CO2 emission reduction of serial production lines through energy saving using reinforcement learning". The abstract gives no model, so this one is our reading.';
const MOST_MACHINES = 12;

class MachineFile extends ReliabilityFile {
  @Field(kinds.identifier) id!: string;
  @Optional(kinds.positiveAmount) ratePerHour?: number;
  @Field(kinds.positiveAmount) warmUpsPerHour!: number;
  @Field(kinds.shape(PowerFile)) powerKw!: PowerFile;
}

class SizedBufferFile {
  @Field(kinds.identifier) after!: string;
  @Field(kinds.integer(1, 1000)) size!: number;
}

class EnergyLineFile {
  @Field(kinds.listOf(kinds.shape(MachineFile))) machines!: MachineFile[];
  @Field(kinds.listOf(kinds.shape(SizedBufferFile))) buffers!: SizedBufferFile[];
  @Field(kinds.positiveAmount) partWorthKwh!: number;
  @Field(kinds.amount) co2KgPerKwh!: number;
}

export const studyEnergyLine: Study = (document, inputs, tools) => {
  const file = readModel(EnergyLineFile, document);
  checkList('machines', file.machines, 2, MOST_MACHINES);
  const sizes = buffersInOrder(file.machines, file.buffers).map(({ size }) => size);
  const machines = file.machines.map((machine) => {
    const { id, ratePerHour, warmUpsPerHour: warmUp, powerKw } = machine;
    const rate = inputs.take(`${id}.ratePerHour`, ratePerHour, (log) =>
      workRate(log, 'machine', id),
    );
    return { id, rate, warmUp, powerKw, ...reliabilityOf(machine, id, [id], 'work', inputs) };
  });
  const leastEnergy = sumOf(machines, ({ powerKw, rate }) => powerKw.working / rate);
  if (file.partWorthKwh <= leastEnergy)
    throw new Refusal(
      'infeasible',
      `partWorthKwh is ${file.partWorthKwh}, but the work on a part alone takes ${figure(leastEnergy)} kWh`,
    );
  const line = new EnergyLine(machines, sizes, file.partWorthKwh);
  const contest = new Contest(line.process, asItIs, tools);
  const ruleOf = (thresholds: Point): Rule => ({
    name: 'thresholds',
    policy: line.restartingAt(thresholds),
  });
  const spans = machines.map((_, index) => ({
    low: 0,
    high: Math.max(line.mostAwaited(index - 1), line.mostAwaited(index)),
  }));
  const alike = spread(0, Math.max(...spans.map(({ high }) => high)), 6).map((threshold) => {
    const thresholds = spans.map(({ high }) => Math.min(high, threshold));
    return { thresholds, ...contest.tryOut(ruleOf(thresholds)) };
  });
  const start = bestOf(alike, ({ reward }) => reward).thresholds;
  const rewardAt = (thresholds: Point): number => contest.tryOut(ruleOf(thresholds)).reward;
  // A simulated line takes too long for a search. There each machine tries just a few thresholds.
  const thresholds = contest.optimum
    ? search({ spans, start, effort: 27, scoreOf: (point) => ({ value: rewardAt(point) }) }).point
    : range(machines.length).reduce<Point>(
        (best, index) =>
          bestOf(
            [...new Set([best[index]!, 0, 1])].map((one) => best.with(index, one)),
            rewardAt,
          ),
        start,
      );
  const switched = machines.flatMap(({ id }, index) =>
    thresholds[index] ? `${id} at ${thresholds[index]}` : [],
  );
  const choice =
    switched.length === 0
      ? 'keep every machine on'
      : `switch ${switched.length < machines.length ? 'these machines' : 'each machine'} off when starved or blocked, and restart it once so many parts wait and places are free: ${listed(switched)}`;

  const elaborate = (): Findings => {
    const [advised, alwaysOn] = [ruleOf(thresholds), { name: 'always on', policy: asItIs }].map(
      (rule) => contest.score(rule),
    ) as [Standing, Standing];
    const { challengers, comparison } = contest.challenge(advised);
    const flowsOf = ({ figures: { parts = 0, power = 0 } }: Standing): [number, number] => [
      parts,
      power * file.co2KgPerKwh,
    ];
    const figuresOf = (standing: Standing): object => ({
      throughputPerHour: flowsOf(standing)[0],
      powerKw: standing.figures.power,
      co2KgPerHour: flowsOf(standing)[1],
      gainKw: standing.reward,
    });
    const [[parts, co2], [mostParts, mostCo2]] = [flowsOf(advised), flowsOf(alwaysOn)];
    return {
      advice:
        switched.length === 0
          ? `${choice}: no threshold saves as much energy as the lost parts are worth.`
          : `${choice}; that saves ${figure(mostCo2 - co2, 3)} kg of CO2 an hour and loses ${percent(1 - parts / mostParts)} of the parts.`,
      method: contest.method,
      accuracy: advised.accuracy,
      origin: ORIGIN,
      figures: {
        ...figuresOf(advised),
        machines: machines.map(({ id }, index) => ({ id, restartAt: thresholds[index] || null })),
        comparison,
        policies: [advised, alwaysOn, ...challengers].map((standing) =>
          rowOf(standing, figuresOf(standing)),
        ),
        bestPossibleDiffers: contest.departuresFrom(advised).map(({ state, decided }) => ({
          parts: state.slice(machines.length),
          machines: listed(line.modesIn(state)),
          then: listed(line.modesIn(decided)),
        })),
      },
      plots: [
        {
          x: 'throughput per hour',
          y: 'kg of CO2 per hour',
          curves: [
            { name: 'one threshold for all', points: alike.map(flowsOf) },
            ...challengers.map((standing) => ({
              name: standing.name,
              points: [flowsOf(standing)],
            })),
          ],
          advised: [parts, co2],
        },
      ],
    };
  };
  return { choice, elaborate };
};
