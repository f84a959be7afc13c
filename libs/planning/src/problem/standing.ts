import {
  groupBy,
  intersect,
  type Interval,
  isWork,
  openUnits,
  parseInterval,
  type PlantState,
  subtract,
  teamKey,
  type WorkAction,
} from '@shiftloop/plant';
import { indexById } from './operations';
import { isBanned } from './pins';
import type { Booking, Problem, Worker } from './problem';
import { crewOf, isRun, progressionOf } from './runs';
import { permittedWindows } from './workers';

type Posed = Omit<Problem, 'standing' | 'scheduled'>;

/** The first period's pins, and the pieces of the previous revision that can be carried out beside them. */
export function standingBookings(state: PlantState, problem: Posed): Booking[] {
  const pinned = problem.pinned.filter(({ period }) => period === 0);
  const issued = issuedBookings(state, problem)
    .filter(
      (booking) => !crewOf(booking).some((worker) => isBanned(problem, { ...booking, worker }, 0)),
    )
    .flatMap((booking) => {
      const taken = pinned.filter(
        ({ worker, machine }) =>
          crewOf(booking).includes(worker) ||
          (machine !== undefined && machine === booking.machine),
      );
      return subtract([booking], taken).map((time) => partOf(problem, booking, time));
    });
  return [...pinned, ...issued];
}

/** A booking for only some of its time. */
export function partOf(
  { operations }: Pick<Problem, 'operations'>,
  booking: Booking,
  { from, to }: Interval,
): Booking {
  if (!isRun(booking) || from === booking.from) return { ...booking, from, to };
  const operation = operations[booking.operation]!;
  const { units } = progressionOf(operation, { ...booking, to: from });
  return {
    ...booking,
    from,
    to,
    resumes: openUnits(units.to, operation.isWhole, operation.minUnits),
  };
}

function issuedBookings(state: PlantState, problem: Posed): Booking[] {
  const actions = (state.progress.actions ?? []).filter(isWork);
  const workers = indexById(problem.workers);
  const skills = indexById(problem.skills);
  const machines = indexById(problem.machines);
  const operations = indexById(problem.operations);
  const teams = groupBy(
    actions.filter((action) => action.type === 'assist'),
    teamKey,
  );
  const bookingOf = (action: WorkAction): Booking | undefined => {
    const crew = [
      action,
      ...((action.type === 'produce' && teams.get(teamKey(action))) || []),
    ].flatMap(({ worker }) => (worker === undefined ? [] : (workers.get(worker) ?? -1)));
    const [worker, ...helpers] = crew;
    const base = { ...parseInterval(action), worker, ...(helpers.length > 0 && { helpers }) };
    if (crew.includes(-1)) return undefined;
    if (action.type === 'train')
      return skills.has(action.skill) ? { ...base, skill: skills.get(action.skill)! } : undefined;
    if (action.type !== 'produce' && action.type !== 'setup') return undefined;
    const [operation, machine] = [operations.get(action.operation), machines.get(action.machine)];
    if (operation === undefined) return undefined;
    const { skill, machines: suitable, people, outside } = problem.operations[operation]!;
    const suits =
      action.machine === undefined ? suitable.length === 0 : suitable.includes(machine ?? -1);
    if (!suits || outside) return undefined;
    if (action.type === 'setup') return { ...base, skill, operation, machine, isSetUp: true };
    const { pace, resumes } = action;
    return crew.length === Math.ceil(people)
      ? { ...base, skill, operation, machine, pace, resumes }
      : undefined;
  };
  return (
    actions
      .flatMap((action) => bookingOf(action) ?? [])
      .flatMap((booking) =>
        possibleTimes(problem, booking).map((time) => partOf(problem, booking, time)),
      )
      // Slots of another length, from before a redefinition, would put the whole board off its grid.
      .filter(({ from, to }) =>
        [from, to].every(
          (time) => problem.slotMs === 0 || (time - state.period.from) % problem.slotMs === 0,
        ),
      )
  );
}

function possibleTimes({ workers, machines }: Posed, booking: Booking): Interval[] {
  const { skill, operation, machine } = booking;
  const windowsOf = (person: Worker): Interval[] => {
    if (operation === undefined) return person.windows[0]!;
    return person.abilities[skill]!.certified ? permittedWindows(person, skill, 0) : [];
  };
  return [
    ...crewOf(booking).map((worker) => windowsOf(workers[worker]!)),
    ...(machine === undefined ? [] : [machines[machine]!.windows[0]!]),
  ].reduce(intersect, [booking]);
}
