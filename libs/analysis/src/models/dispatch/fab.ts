import { Field, kinds, sumOf } from '@shiftloop/plant';
import { bestOf, spread } from '../../engines/numbers';
import { asItIs, type State } from '../../engines/process';
import { curveOf } from '../../plot';
import { Refusal } from '../../refusal';
import type { Findings, Study } from '../../study';
import { figure, listed, percent } from '../../wording';
import { Contest, rowOf, type WordedRule } from '../contest';
import { readModel } from '../model-file';
import { Fab } from './fab-process';

const ORIGIN =
  'After Yeganeh, Shekari, Frigerio and Matta, "Discussion on Scalable Reinforcement Learning Framework for Control Agents in Semiconductor Manufacturing". Their fab is unpublished. This closed route is our reading, and promises none of their gains.';
const MOST = { steps: 60, lots: 200 };

class StepFile {
  @Field(kinds.identifier) tool!: string;
  @Field(kinds.positiveAmount) hours!: number;
}

class FabFile {
  @Field(kinds.listOf(kinds.shape(StepFile), 1)) route!: StepFile[];
  @Field(kinds.integer(1)) lots!: number;
}

function rulesFor(fab: Fab): WordedRule[] {
  const { route, process } = fab;
  const loadOn = (step: number, state: State): number =>
    sumOf(
      fab.tools.find((steps) => steps.includes(step))!,
      (other) => state[other]! * route[other]!.hours,
    );
  const rule = (
    name: string,
    words: string,
    urgencyOf: Parameters<Fab['byUrgency']>[0],
  ): WordedRule => ({
    name,
    words,
    process,
    policy: fab.byUrgency(urgencyOf),
  });
  return [
    {
      name: 'FIFO',
      words: 'the lot that came first',
      process: fab.inOrderOfArrival,
      policy: asItIs,
    },
    rule('shortest step', 'the lot with the shortest step', (step) => -route[step]!.hours),
    rule('nearest the end', 'the lot that is nearest the end of the route', (step) => step),
    rule(
      'least work ahead',
      'the lot whose next tool has the least work',
      (step, state) => -loadOn((step + 1) % route.length, state),
    ),
  ];
}

export const studyFab: Study = (document, _inputs, tools) => {
  const { route, lots } = readModel(FabFile, document);
  if (route.length > MOST.steps || lots > MOST.lots)
    throw new Refusal(
      'oversized',
      `it has ${route.length} steps and ${figure(lots)} lots, and the most are ${MOST.steps} and ${MOST.lots}`,
    );
  const fab = new Fab(route, lots);
  const rules = rulesFor(fab);
  const contest = new Contest(fab.process, rules[1]!.policy, tools);
  const { standings, best } = contest.rank(rules);
  const choice = `have each free tool start ${best.words}`;
  const elaborate = (): Findings => {
    const { challengers, comparison } = contest.challenge(best);
    const [fifo, bestByCounts] = [
      standings[0]!,
      bestOf(standings.slice(1), ({ reward }) => reward),
    ];
    const stepsIn = (state: State): string =>
      listed(fab.stepsUnderWay(state).map((step) => `${route[step]!.tool} on step ${step + 1}`)) ||
      'none';
    return {
      advice: `${choice}: the fab then finishes ${figure(best.reward)} lots an hour${best === fifo ? '' : `, ${percent(best.reward / fifo.reward - 1)} more than first in, first out`}.`,
      method: contest.method,
      accuracy: best.accuracy,
      origin: ORIGIN,
      figures: {
        rule: best.name,
        throughputPerHour: best.reward,
        cycleTimeHours: lots / best.reward,
        comparison,
        policies: [...standings, ...challengers].map((standing) =>
          rowOf(standing, { throughputPerHour: standing.reward }),
        ),
        bestPossibleDiffers: (best === bestByCounts ? contest.departuresFrom(best) : []).map(
          ({ state, decided }) => ({
            lotsByStep: state.slice(0, route.length),
            busy: stepsIn(state),
            then: stepsIn(decided),
          }),
        ),
      },
      plots: [
        {
          x: 'lots',
          y: 'lots finished per hour',
          curves: [...new Set([fifo, best])].map((standing) =>
            curveOf(standing.name, [...spread(1, Math.ceil(1.5 * lots), 6), lots], (count) =>
              count === lots
                ? standing.reward
                : contest.tryOut(rulesFor(new Fab(route, count))[standings.indexOf(standing)]!)
                    .reward,
            ),
          ),
          advised: [lots, best.reward],
        },
      ],
    };
  };
  return { choice, elaborate };
};
