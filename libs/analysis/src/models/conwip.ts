import { ensure, Field, kinds, Optional, show, sumOf } from '@shiftloop/plant';
import { bestOf, bisect, leastWhere, spread } from '../engines/numbers';
import { cardsAt, loopThroughput } from '../engines/queueing/mean-values';
import { demandPerHour } from '../inputs/flows';
import { plotOf } from '../plot';
import { Refusal } from '../refusal';
import type { Findings, Study } from '../study';
import { counted, figure, percent } from '../wording';
import { checkList, complain, readModel } from './model-file';

const ORIGIN =
  'After Xiong and Liberopoulos, "Joint Optimization of Rates and CONWIP in Serial Lines with Quadratic Energy Costs". Weighting the costs by the time busy and starved is our reading of the abstract.';
const MOST_MACHINES = 200;
const MOST_CARDS = 20_000;

class MachineFile {
  @Field(kinds.identifier) id!: string;
  @Field(kinds.listOf(kinds.amount)) runCost!: [number, number, number];
  @Field(kinds.amount) restartCost!: number;
  @Field(kinds.positiveAmount) topSpeed!: number;
}

class ConwipFile {
  @Optional(kinds.positiveAmount) targetPerHour?: number;
  @Optional(kinds.identifier) material?: string;
  @Field(kinds.positiveAmount) cardCost!: number;
  @Field(kinds.listOf(kinds.shape(MachineFile))) machines!: MachineFile[];
}

export interface Loop extends ConwipFile {
  targetPerHour: number;
}

export interface Setting {
  cards: number;
  speeds: number[];
  cost: number;
}

export const studyConwip: Study = (document, inputs, { progress }) => {
  const file = readModel(ConwipFile, document);
  checkList('machines', file.machines, 1, MOST_MACHINES);
  complain(
    ...file.machines.map(
      ({ id, runCost }) =>
        runCost.length !== 3 && `runCost of ${show(id)} must be three numbers: c0, c1 and c2`,
    ),
  );
  const target = inputs.take('targetPerHour', file.targetPerHour, (log) =>
    demandPerHour(log, file.material),
  );
  const loop = { ...file, targetPerHour: target };
  const best = bestSetting(loop, () => progress('searching the cards'));
  const [slowest, fastest] = [Math.min(...best.speeds), Math.max(...best.speeds)].map((one) =>
    figure(one, 3),
  );
  const choice = `run ${counted(best.cards, 'card')}, with the machines at ${slowest === fastest ? slowest : `${slowest} to ${fastest}`} parts an hour`;
  const elaborate = (): Findings => {
    const atTop = atTopSpeed(loop);
    const throughput = loopThroughput(best.speeds, best.cards);
    const saving = 1 - best.cost / atTop.cost;
    const cards = spread(atTop.cards, 2 * best.cards + 4, 30);
    return {
      advice: `${choice}: that costs ${figure(best.cost)} an hour, ${percent(saving)} less than at top speed.`,
      method:
        'Bard-Schweitzer approximation for the speeds, exact mean value analysis for the throughput',
      accuracy: 'approximate',
      origin: ORIGIN,
      figures: {
        cards: best.cards,
        costPerHour: best.cost,
        throughputPerHour: throughput,
        machines: loop.machines.map((machine, index) => ({
          id: machine.id,
          speed: best.speeds[index],
          whenStarved: starvedCost(machine, target) < machine.runCost[0] ? 'shut-down' : 'idle',
        })),
        atTopSpeed: { cards: atTop.cards, costPerHour: atTop.cost, saving },
      },
      plots: [
        plotOf('cards', 'cost per hour', cards, (one) => settingFor(loop, one).cost, best.cards),
      ],
      warnings:
        throughput < target * (1 - 1e-9)
          ? [`The exact throughput, ${figure(throughput)}, is below the target.`]
          : [],
    };
  };
  return { choice, elaborate };
};

/** More cards never make the machines dearer to run, which bounds the cost within any range of them. */
export function bestSetting(loop: Loop, tick?: () => void): Setting {
  const known = new Map<number, Setting>();
  const at = (cards: number): Setting =>
    ensure(known, cards, () => (tick?.(), settingFor(loop, cards)));
  let best = at(atTopSpeed(loop).cards);
  const narrow = (low: number, high: number): void => {
    if (at(high).cost < best.cost) best = at(high);
    if (high - low < 2 || at(high).cost - loop.cardCost * (high - low - 1) >= best.cost) return;
    const middle = Math.floor((low + high) / 2);
    narrow(low, middle);
    narrow(middle, high);
  };
  narrow(best.cards, MOST_CARDS);
  if (best.cards < MOST_CARDS) return best;
  throw new Refusal(
    'oversized',
    `at a cardCost of ${loop.cardCost} it pays to have over ${figure(MOST_CARDS)} cards`,
  );
}

/** With the fewest cards that reach the target. */
export function atTopSpeed(loop: Loop): Setting {
  const speeds = loop.machines.map(({ topSpeed }) => topSpeed);
  const { id, topSpeed } = bestOf(loop.machines, (machine) => -machine.topSpeed);
  const cause = `the target is ${figure(loop.targetPerHour)} an hour, and the topSpeed of ${id} is ${topSpeed}`;
  if (topSpeed <= loop.targetPerHour) throw new Refusal('infeasible', cause);
  if (!suffice(loop, speeds, MOST_CARDS))
    throw new Refusal('oversized', `${cause}, which takes over ${figure(MOST_CARDS)} cards`);
  return priced(
    loop,
    speeds,
    leastWhere(1, MOST_CARDS, (cards) => suffice(loop, speeds, cards)),
  );
}

/** A price is put on each card that a machine ties up, and raised until the cards suffice. */
function settingFor(loop: Loop, cards: number): Setting {
  const { targetPerHour: target } = loop;
  const speedsAt = (price: number): number[] =>
    loop.machines.map((machine) => {
      const [fixed, , quadratic] = machine.runCost;
      const avoidable = fixed - starvedCost(machine, target);
      // Where the slope of its cost, with that of its cards, is no longer below 0.
      return bisect(
        target,
        machine.topSpeed,
        (speed) =>
          quadratic >=
          avoidable / speed ** 2 + price * (cardsAt(speed, target, cards) / target) ** 2,
      );
    });
  const logPrice = bisect(-60, 60, (one) => suffice(loop, speedsAt(Math.exp(one)), cards));
  return priced(loop, speedsAt(Math.exp(logPrice)), cards);
}

function suffice({ targetPerHour }: Loop, speeds: number[], cards: number): boolean {
  return sumOf(speeds, (speed) => cardsAt(speed, targetPerHour, cards)) <= cards * (1 + 1e-12);
}

function priced(
  { machines, targetPerHour, cardCost }: Loop,
  speeds: number[],
  cards: number,
): Setting {
  const running = sumOf(machines.entries(), ([index, machine]) => {
    const [speed, [fixed, linear, quadratic]] = [speeds[index]!, machine.runCost];
    const busy = targetPerHour / speed;
    return (
      busy * (fixed + linear * speed + quadratic * speed ** 2) +
      (1 - busy) * starvedCost(machine, targetPerHour)
    );
  });
  return { cards, speeds, cost: running + cardCost * cards };
}

function starvedCost({ runCost, restartCost }: MachineFile, target: number): number {
  return Math.min(runCost[0], restartCost * target);
}
