import { sumOf } from '@shiftloop/plant';
import type { Allocation } from '../course/allocation';
import { fit } from './fit';
import { Ledger } from './ledger';
import { Agents } from './agents';
import { byPressure, type Option, optionFor, type Turn } from './option';
import { isDone } from './rules/people';
import { placementFor } from './run-size';
import { lengthOf, msBetween } from './shift';
import type { Round, Style } from './style';
import { type Placement, repeats, shareAnything, SHORTEST_MS, type Task } from './task';
import type { Timeline } from './timeline';
import type { Wants } from './wants';

/** What it takes to look at an operation, and to try it, beside timing a task. */
const LOOK = 1 / 200;
const TRY = 1 / 10;

/** Builds a timetable forwards in time: whoever is free takes the most pressing work that can start. */
export class Dispatcher {
  /** Its work so far, in tasks timed. */
  effort = 0;
  private readonly agents: Agents;

  constructor(
    private readonly timeline: Timeline,
    private readonly wants: Wants,
    private readonly allocation: Allocation,
  ) {
    this.agents = new Agents(timeline.shift, wants.of.keys());
  }

  /** Adds the standing tasks, and then as much of what is still wanted as it can. */
  dispatch(style: Style, standing: Task[] = []): void {
    const ledger = new Ledger(this.timeline, this.wants, this.allocation, standing);
    const round = { ...style, allowsScraps: false, worksAhead: false };
    this.run(ledger, round);
    const last = {
      ...round,
      heedsShares: false,
      byLot: false,
      turn: 1,
      allowsScraps: style.allowsScraps,
    };
    if (ledger.hasWork()) this.run(ledger, last);
    if (style.fills && ledger.roomAheadMs() >= SHORTEST_MS)
      this.run(ledger, { ...last, allowsScraps: false, worksAhead: true });
  }

  private run(ledger: Ledger, round: Round): void {
    const { from, to } = this.timeline.shift;
    /** By agent, the time before which they have nothing to start. */
    const waits = new Map<number, number>();
    for (let clock = from; clock < to || ledger.waiting.length > 0;) {
      let next = Infinity;
      for (let hasPlaced = true; hasPlaced;) {
        hasPlaced = this.repeatStanding(ledger, clock);
        if (hasPlaced) waits.clear();
        next = Infinity;
        for (const agent of this.agents.all) {
          const known = waits.get(agent) ?? clock;
          const choice = known > clock ? known : this.choose(ledger, { agent, clock, round });
          if (typeof choice === 'number') {
            if (choice !== known) waits.set(agent, choice);
            next = Math.min(next, choice);
            continue;
          }
          ledger.place(choice);
          hasPlaced = true;
          for (const operation of this.agents.helpedBy(choice))
            if (ledger.isWanted(operation, round.worksAhead))
              for (const other of this.agents.of(operation)) waits.delete(other);
        }
      }
      for (const { notBefore, until } of ledger.waiting)
        next = Math.min(next, [notBefore!, until!].find((time) => time > clock) ?? Infinity);
      clock = next;
    }
    this.send();
  }

  /** The best task that can start by now, or else the first later time at which one could. */
  private choose(ledger: Ledger, turn: Turn): Placement | number {
    const { shift, duties, machines } = this.timeline;
    const { agent, clock, round } = turn;
    const duty = duties[agent];
    if (duty && isDone(shift.people[agent]!, duty)) return Infinity;
    if (duty && duty.from > clock) return duty.from;
    if (round.worksAhead && ledger.roomAheadMs() < SHORTEST_MS) return Infinity;
    const options: Option[] = [];
    for (const operation of this.agents.operationsOf(agent)) {
      const option =
        ledger.isWanted(operation, round.worksAhead) && optionFor(ledger, operation, turn);
      if (option) options.push(option);
      this.effort += LOOK;
    }
    let next = Infinity;
    for (const option of options.sort(byPressure(shift, round))) {
      const free = machines[option.machine ?? -1]?.freeFrom ?? clock;
      const placement = free > clock ? undefined : placementFor(ledger, option, turn);
      if (free <= clock) this.effort += TRY;
      // A set-up begins as late as its run allows, unless only a pause lies between them.
      const start = placement
        ? (placement.runs[0]?.from ?? placement.to) - sumOf(placement.setUp, lengthOf)
        : free;
      if (placement && (start <= clock || this.pausesUntil(turn, placement, start)))
        return placement;
      if (start > clock) next = Math.min(next, start);
    }
    return next;
  }

  private pausesUntil({ agent, clock }: Turn, { from }: Placement, time: number): boolean {
    const person = this.timeline.shift.people[agent];
    return person !== undefined && from <= clock && msBetween(person.windows, from, time) === 0;
  }

  /** Each waits for those before it on its machine and people, and until its end for inputs that are yet to be placed. */
  private repeatStanding(ledger: Ledger, clock: number): boolean {
    const held: Task[] = [];
    const before = ledger.waiting.length;
    for (const task of ledger.waiting.filter(({ notBefore }) => notBefore! <= clock)) {
      const placement = held.some((other) => shareAnything(task, other))
        ? undefined
        : fit(this.timeline, task);
      if (task.until! > clock && !(placement && repeats(placement))) held.push(task);
      else ledger.settle(task, placement);
    }
    return ledger.waiting.length < before;
  }

  private send(): void {
    const { timeline } = this;
    for (const [operation, { units }] of this.wants.of) {
      const left = units - timeline.begun[operation]!;
      const placement =
        timeline.shift.operations[operation]!.outside &&
        left > 0 &&
        fit(timeline, { operation, crew: [], units: left });
      if (placement) timeline.push(placement);
    }
  }
}
