import { Field, kinds } from '@shiftloop/plant';
import type { Unreliable } from '../../engines/decomposition/two-machines';
import { spread } from '../../engines/numbers';
import type { Process } from '../../engines/process';
import { chancesOf, CycleMachineFile } from '../../inputs/cycle-machine';
import { curveOf } from '../../plot';
import type { Findings, Study } from '../../study';
import { figure } from '../../wording';
import { Contest, rowOf, type WordedRule } from '../contest';
import { checkList, readModel } from '../model-file';

const ORIGIN =
  'After Bosse, Hahne, Gershwin and Furmans, "Optimal Dispatching in Reentrant Systems". That idle machines fail too is our reading of the abstract.';

class ReentrantFile {
  @Field(kinds.positiveAmount) cycleMinutes!: number;
  @Field(kinds.listOf(kinds.shape(CycleMachineFile))) machines!: CycleMachineFile[];
  @Field(kinds.integer(1, 1000)) bufferSize!: number;
}

/** The parts in the two buffers, then 0 or 1 each: half a part done, the machines up, and the choice to load. */
type Cycle = [
  first: number,
  second: number,
  half: number,
  oneUp: number,
  twoUp: number,
  loads: number,
];
const LOADS = 5;

/** Time passes in cycles. With chances as rates, a cycle takes one unit of time on average. */
export function reentrantLine([one, two]: Unreliable[], size: number): Process {
  const chanceOf = ({ failure, repair }: Unreliable, was: number, is: number): number =>
    was ? (is ? 1 - failure : failure) : is ? repair : 1 - repair;
  return {
    start: [0, 0, 0, 1, 1, 0],
    options: (state) =>
      state[0]! < size && state[1]! > 0 ? [state, state.with(LOADS, 1)] : [state],
    activities(state) {
      const [first, second, half, oneWas, twoWas, wantsToLoad] = state as Cycle;
      return [0, 1, 2, 3].map((id) => {
        const [oneUp, twoUp] = [id & 1, id >> 1];
        const loads = Number(oneUp && first < size && (wantsToLoad || second === 0));
        const delivers = Number(oneUp && !loads && second > 0);
        const progress = half + Number(twoUp && first > 0 && second < size);
        const done = progress >> 1;
        return {
          id,
          rate: chanceOf(one!, oneWas, oneUp) * chanceOf(two!, twoWas, twoUp),
          next: [first + loads - done, second + done - delivers, progress & 1, oneUp, twoUp, 0],
          counts: delivers ? 'parts' : undefined,
        };
      });
    },
    levels: ([first, second]) => ({ stock: first! + second! }),
    worth: { parts: 1 },
  };
}

function rulesFor(size: number): WordedRule[] {
  const loadingBelow = (name: string, limit: number, words: string): WordedRule => ({
    name,
    words,
    policy: (state) => state.with(LOADS, Number(state[0]! + state[1]! < limit)),
  });
  return [
    loadingBelow(
      'yoked',
      size,
      `load while the two buffers hold fewer than ${size} parts together, and deliver otherwise`,
    ),
    loadingBelow('deliver first', 0, 'deliver whenever it can'),
    loadingBelow('load first', Infinity, 'load whenever it can'),
  ];
}

export const studyReentrantLine: Study = (document, inputs, tools) => {
  const { cycleMinutes, machines, bufferSize } = readModel(ReentrantFile, document);
  checkList('machines', machines, 2, 2);
  const chances = machines.map((machine) => chancesOf(machine, cycleMinutes, 'shifts', inputs));
  const rules = rulesFor(bufferSize);
  const contest = new Contest(reentrantLine(chances, bufferSize), rules[0]!.policy, tools);
  const { standings, best } = contest.rank(rules);
  const choice = `have ${machines[0]!.id} ${best.words}`;
  const elaborate = (): Findings => {
    const { challengers, comparison } = contest.challenge(best);
    const { parts = 0, stock } = best.figures;
    const sizes = [...spread(1, Math.ceil(1.5 * bufferSize), 7), bufferSize];
    return {
      advice: `${choice}: the line then makes ${figure(parts)} parts a cycle, and holds ${figure(stock!)}.`,
      method: contest.method,
      accuracy: best.accuracy,
      origin: ORIGIN,
      figures: {
        rule: best.name,
        throughputPerCycle: parts,
        meanStock: stock,
        comparison,
        policies: [...standings, ...challengers].map((standing) =>
          rowOf(standing, {
            meanStock: standing.figures.stock,
            throughputPerCycle: standing.reward,
          }),
        ),
      },
      plots: [
        {
          x: 'buffer size',
          y: 'throughput per cycle',
          curves: standings.map(({ name, reward }, index) =>
            curveOf(name, sizes, (size) =>
              size === bufferSize
                ? reward
                : contest.tryOut({
                    ...rulesFor(size)[index]!,
                    process: reentrantLine(chances, size),
                  }).reward,
            ),
          ),
          advised: [bufferSize, parts],
        },
      ],
    };
  };
  return { choice, elaborate };
};
