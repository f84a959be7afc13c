import {
  clip,
  dutyOf,
  formatInstant,
  hoursIn,
  intersect,
  type Interval,
  isRostered,
  type Pin,
  pinsInForce,
  type PlantState,
  show,
  subtract,
} from '@shiftloop/plant';
import { indexById } from './operations';
import type { Assignment, Ban, Booking, Pinned, Problem } from './problem';
import { onSlots } from './remaining-time';
import { permittedWindows } from './workers';

type Parts = Pick<Problem, 'periods' | 'slotMs' | 'workers' | 'machines' | 'skills' | 'operations'>;

class Conflict extends Error {}

/** Books each pin in the periods that it touches. A ban outranks a fix, and an older fix a newer one. */
export function resolvePins(
  state: PlantState,
  problem: Parts,
): Pick<Problem, 'pinned' | 'bans' | 'conflicts'> {
  const board = new PinBoard(state, problem);
  const conflicts: Problem['conflicts'] = [];
  const pins = pinsInForce(state, problem.periods[0]!.from).sort(
    ([, a], [, b]) => a.statedAt - b.statedAt,
  );
  for (const [id, pin] of pins.sort(
    ([, a], [, b]) => Number(a.mode === 'fix') - Number(b.mode === 'fix'),
  )) {
    for (const [period, time] of problem.periods.entries()) {
      if (clip([pin], time).length === 0) continue;
      try {
        board.add(id, pin, period);
      } catch (error) {
        if (!(error instanceof Conflict)) throw error;
        if (conflicts.at(-1)?.pin !== id)
          conflicts.push({ pin: id, reason: error.message, from: formatInstant(time.from) });
      }
    }
  }
  return { pinned: board.pinned, bans: board.bans, conflicts };
}

export function isBanned(
  { bans }: Pick<Problem, 'bans'>,
  task: Assignment,
  period: number,
): boolean {
  return bans.some((ban) => bars(ban, task, period));
}

function bars(ban: Ban, { worker, skill, operation }: Assignment, period: number): boolean {
  return (
    ban.period === period &&
    ban.worker === worker &&
    ban.skill === skill &&
    ban.operation === operation
  );
}

class PinBoard {
  readonly pinned: Pinned[] = [];
  readonly bans: Ban[] = [];
  private readonly workers: Map<string | undefined, number>;

  constructor(
    private readonly state: PlantState,
    private readonly problem: Parts,
  ) {
    this.workers = indexById(problem.workers);
  }

  add(id: string, pin: Pin, period: number): void {
    const task = this.taskOf(pin);
    if (!task) return;
    if (pin.mode === 'forbid') return void this.bans.push({ ...task, pin: id, period });

    const { periods, slotMs, workers } = this.problem;
    const wanted = onSlots(
      clip([pin], periods[period]!),
      period === 0 ? this.state.period.from : periods[period]!.from,
      slotMs,
    );
    if (wanted.length === 0 || !this.isOnShift(pin, period)) return;
    const ban = this.bans.find((one) => bars(one, task, period));
    if (ban) throw new Conflict(`the pin ${show(ban.pin)} forbids it`);
    const onDuty = this.withoutBreaks(pin, wanted, period);
    this.checkPerson(task, onDuty, period);
    const rival = this.rivalOf(wanted, (other) => other.worker === task.worker);
    if (rival) throw new Conflict(`${show(pin.worker)} is pinned already, by ${show(rival.pin)}`);
    const booked = this.pinned.filter(
      (other) => other.worker === task.worker && other.period === period,
    );
    if (hoursIn([...booked, ...onDuty]) > workers[task.worker]!.hours[period]! + 1e-9)
      throw new Conflict(`it exceeds the hoursPerShift of ${show(pin.worker)}`);
    const machine = this.machineFor(pin, task, onDuty, period);
    this.pinned.push(...onDuty.map((time) => ({ ...task, ...time, machine, pin: id, period })));
  }

  /** Nor the time before or after a shift that only overlaps the period. */
  private withoutBreaks(pin: Pin, wanted: Interval[], period: number): Interval[] {
    const { definition, workers } = this.state;
    const { periods, slotMs } = this.problem;
    const own = period === 0 ? this.state.period : periods[period]!;
    return intersect(
      wanted,
      onSlots(dutyOf(definition, workers.get(pin.worker)!.pattern, own), own.from, slotMs),
    );
  }

  /** Undefined for a ban on something that no plan would do anyway. */
  private taskOf(pin: Pin): Assignment | undefined {
    const { operations, skills } = this.problem;
    if (this.state.definition.operations.some(({ id, batches }) => batches && id === pin.operation))
      throw new Conflict(`${show(pin.operation)} runs in batches, which cannot be pinned`);
    const worker = this.workers.get(pin.worker);
    const operation = operations.findIndex(({ id }) => id === pin.operation);
    if (pin.mode === 'fix' && operations[operation]?.people === 0)
      throw new Conflict(`${show(pin.operation)} needs nobody`);
    const skill =
      pin.skill === undefined
        ? (operations[operation]?.skill ?? -1)
        : skills.findIndex(({ id }) => id === pin.skill);
    if (worker !== undefined && skill >= 0)
      return { worker, skill, operation: operation < 0 ? undefined : operation };
    if (pin.mode === 'forbid') return undefined;
    throw new Conflict(
      worker === undefined
        ? `${show(pin.worker)} has left`
        : `the plant has no use for ${show(pin.operation ?? pin.skill)}`,
    );
  }

  /** A pin over several shifts is meant for the worker's own. It conflicts only if it has none of them. */
  private isOnShift(pin: Pin, period: number): boolean {
    const { definition, workers } = this.state;
    const { periods } = this.problem;
    const isOwn = (index: number): boolean =>
      isRostered(definition, workers.get(pin.worker)!.pattern, periods[index]!);
    if (isOwn(period)) return true;
    const reachesFurther = pin.from < this.state.period.from || pin.to > periods.at(-1)!.to;
    if (
      reachesFurther ||
      periods.some((time, index) => clip([pin], time).length > 0 && isOwn(index))
    )
      return false;
    throw new Conflict(`${show(pin.worker)} is off shift`);
  }

  private checkPerson(
    { worker, skill, operation }: Assignment,
    wanted: Interval[],
    period: number,
  ): void {
    const person = this.problem.workers[worker]!;
    if (subtract(wanted, person.windows[period]!).length > 0)
      throw new Conflict(`${show(person.id)} is absent`);
    if (operation === undefined) return;
    if (
      !person.abilities[skill]!.certified ||
      subtract(wanted, permittedWindows(person, skill, period)).length > 0
    )
      throw new Conflict(
        `${show(person.id)} is not certified in ${show(this.problem.skills[skill]!.id)} throughout`,
      );
  }

  /** The named machine, or else the one that the worker was told to use, or else the least disturbing. */
  private machineFor(
    pin: Pin,
    { operation }: Pick<Booking, 'operation'>,
    wanted: Interval[],
    period: number,
  ): number | undefined {
    if (operation === undefined) return undefined;
    const { machines, operations } = this.problem;
    const suitable = operations[operation]!.machines.filter(
      (machine) => (pin.machine ?? machines[machine]!.id) === machines[machine]!.id,
    );
    if (suitable.length === 0) {
      if (pin.machine === undefined) return undefined;
      throw new Conflict(`${show(pin.operation)} cannot run on ${show(pin.machine)}`);
    }
    const obstacle = (machine: number): string | undefined => {
      const { id, windows } = machines[machine]!;
      if (subtract(wanted, windows[period]!).length > 0)
        return `${show(id)} is down or holds a batch`;
      const rival = this.rivalOf(wanted, (other) => other.machine === machine);
      return rival && `${show(id)} is pinned already, by ${show(rival.pin)}`;
    };
    const disturbance = (machine: number): number => {
      const users = (this.state.progress.actions ?? []).flatMap((action) =>
        action.type === 'produce' && action.machine === machines[machine]!.id
          ? (action.worker ?? [])
          : [],
      );
      return users.includes(pin.worker) ? -1 : users.length;
    };
    const [free] = suitable
      .filter((machine) => !obstacle(machine))
      .sort((a, b) => disturbance(a) - disturbance(b));
    if (free === undefined) throw new Conflict(suitable.slice(0, 5).map(obstacle).join(', and '));
    return free;
  }

  private rivalOf(wanted: Interval[], shares: (other: Pinned) => boolean): Pinned | undefined {
    return this.pinned.find((other) => shares(other) && intersect([other], wanted).length > 0);
  }
}

/** The hours of a pin that are surely left for its run, once the machine is set up. */
export function pinnedHours({ operations, machines }: Problem, pinned: Pinned): number {
  const operation = operations[pinned.operation ?? -1];
  const changeovers = machines[pinned.machine ?? -1]?.changeovers ?? [];
  const longest = Math.max(operation?.setupHours ?? 0, ...changeovers.map(({ hours }) => hours));
  return Math.max(0, hoursIn([pinned]) - longest) / (1 + (operation?.overhead.hours ?? 0));
}
