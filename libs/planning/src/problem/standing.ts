import {
  clip,
  intersect,
  isWork,
  parseInterval,
  type PlantState,
  subtract,
} from '@shiftloop/plant';
import { indexById } from './operations';
import { isBanned } from './pins';
import type { Booking, Problem } from './problem';
import { permittedWindows } from './workers';

/** The first period's pins, and the pieces of the previous revision that can be carried out beside them. */
export function standingBookings(
  state: PlantState,
  problem: Omit<Problem, 'standing' | 'scheduled'>,
): Booking[] {
  const pinned = problem.pinned.filter(({ period }) => period === 0);
  const issued = issuedBookings(state, problem)
    .filter((booking) => !isBanned(problem, booking, 0))
    .flatMap((booking) => {
      const taken = pinned.filter(
        ({ worker, machine }) =>
          worker === booking.worker || (machine !== undefined && machine === booking.machine),
      );
      return subtract([booking], taken).map((piece) => ({ ...booking, ...piece }));
    });
  return [...pinned, ...issued];
}

function issuedBookings(
  state: PlantState,
  problem: Omit<Problem, 'standing' | 'scheduled'>,
): Booking[] {
  const workers = indexById(problem.workers);
  const skills = indexById(problem.skills);
  const machines = indexById(problem.machines);
  const operations = indexById(problem.operations);

  return (
    (state.progress.actions ?? [])
      .filter(isWork)
      .flatMap((action): Booking[] => {
        const worker = workers.get(action.worker);
        if (action.type === 'operate' || action.type === 'job') return [];
        if (worker === undefined) return [];
        const person = problem.workers[worker]!;
        const time = parseInterval(action);

        if (action.type === 'train') {
          const skill = skills.get(action.skill);
          if (skill === undefined) return [];
          return clip(person.windows[0]!, time).map((piece) => ({ ...piece, worker, skill }));
        }
        const operation = operations.get(action.operation);
        if (operation === undefined) return [];
        const { skill, machines: suitable } = problem.operations[operation]!;
        const machine = machines.get(action.machine);
        const suits =
          action.machine === undefined ? suitable.length === 0 : suitable.includes(machine ?? -1);
        if (!suits || !person.abilities[skill]!.certified) return [];

        const present = clip(permittedWindows(person, skill, 0), time);
        const pieces =
          machine === undefined
            ? present
            : intersect(present, problem.machines[machine]!.windows[0]!);
        return pieces.map((piece) => ({
          ...piece,
          worker,
          skill,
          operation,
          machine,
          pace: action.pace,
        }));
      })
      // Slots of another length, from before a redefinition, would put the whole board off its grid.
      .filter(({ from, to }) =>
        [from, to].every(
          (time) => problem.slotMs === 0 || (time - state.period.from) % problem.slotMs === 0,
        ),
      )
  );
}
