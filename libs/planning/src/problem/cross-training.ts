import {
  addTo,
  calendarOf,
  CrossTrainingDefinition,
  hoursIn,
  keyOf,
  type PlantDefinition,
  type PlantState,
  reaches,
  startOf,
  sumOf,
  type Trainee,
  weekOf,
  type WorkDone,
} from '@shiftloop/plant';
import { indexById } from './operations';
import { isBanned } from './pins';
import type { Problem, ScheduledTraining } from './problem';
import { wholeSlots } from './workers';

const DEFAULT_TRAINEES = 5;

/** The part of the fixed plan that falls in the horizon. What a worker misses is not made up. */
export function scheduledTraining(
  state: PlantState,
  problem: Omit<Problem, 'standing' | 'scheduled'>,
  done: WorkDone[],
): ScheduledTraining[] {
  const { definition } = state;
  const plan = definition.control.crossTraining ?? new CrossTrainingDefinition();
  const trainees = plan.trainees ?? leastCovered(definition);
  const calendar = calendarOf(definition);
  const current = calendar.startingIn({
    from: calendar.currentOrNext(startOf(definition)).from,
    to: state.period.from,
  }).length;
  const [workers, skills] = [indexById(problem.workers), indexById(problem.skills)];
  const used = new Map<string, number>();

  return problem.periods.flatMap((_, period) => {
    if (current + period < plan.fromShift || current + period >= plan.fromShift + plan.shifts)
      return [];
    return trainees.flatMap((trainee) => {
      const [worker, skill] = [workers.get(trainee.worker), skills.get(trainee.skill)!];
      if (worker === undefined || isBanned(problem, { worker, skill }, period)) return [];
      if (
        problem.pinned.some(
          (pinned) =>
            pinned.period === period &&
            (pinned.worker === worker ||
              (pinned.operation === undefined && pinned.skill === skill)),
        )
      )
        return [];
      const isOwn = ({ action }: WorkDone): boolean =>
        period === 0 &&
        action.type === 'train' &&
        action.worker === trainee.worker &&
        action.skill === trainee.skill;
      const { hours: open, limits } = problem.workers[worker]!;
      const [when, shift] = [problem.periods[period]!, problem.shifts[period]!];
      const rooms: [key: string, hours: number][] = [
        [keyOf('step', worker, period), open[period]!],
        [keyOf('shift', worker, shift), limits[period]!.regular],
        [keyOf('day', worker, when.day), limits[period]!.inDay],
        [keyOf('week', worker, weekOf(when)), limits[period]!.inWeek],
        [keyOf('seats', skill, shift), problem.skills[skill]!.trainingHours[period]!],
      ];
      const possible = Math.min(
        plan.hours / trainees.length / plan.shifts -
          sumOf(done.filter(isOwn), ({ intervals }) => hoursIn(intervals)),
        ...rooms.map(([key, room]) => room - (used.get(key) ?? 0)),
      );
      const hours = period === 0 ? wholeSlots(possible, problem.slotMs) : possible;
      if (hours <= 0) return [];
      for (const [key] of rooms) addTo(used, key, hours);
      return [{ worker, skill, period, hours }];
    });
  });
}

/** Again and again: for the skill with the least cover, the best-placed worker with the least to learn. */
function leastCovered({ skills, workers }: PlantDefinition): Trainee[] {
  const levels = workers.map((worker) => new Map(Object.entries(worker.skills)));
  const cells = skills
    .filter(({ gainPerHour }) => gainPerHour > 0)
    .map(({ id, threshold }) => {
      const people = workers.map((worker, index) => ({
        worker: worker.id,
        level: levels[index]!.get(id) ?? 0,
      }));
      const holders = people.filter(({ level }) => reaches(level, threshold));
      return {
        skill: id,
        cover: sumOf(holders, ({ level }) => level),
        others: people.filter((person) => !holders.includes(person)),
      };
    });

  const trainees: Trainee[] = [];
  const load = (id: string): number => trainees.filter(({ worker }) => worker === id).length;
  const breadth = (id: string): number =>
    cells.filter(({ others }) => !others.some(({ worker }) => worker === id)).length;
  while (trainees.length < DEFAULT_TRAINEES) {
    const [cell] = cells
      .filter(({ others }) => others.length > 0)
      .sort((a, b) => a.cover - b.cover);
    if (!cell) break;
    const { worker } = cell.others
      .sort(
        (a, b) =>
          b.level - a.level ||
          load(a.worker) - load(b.worker) ||
          breadth(a.worker) - breadth(b.worker),
      )
      .shift()!;
    trainees.push({ worker, skill: cell.skill });
    cell.cover += 0.8;
  }
  return trainees;
}
