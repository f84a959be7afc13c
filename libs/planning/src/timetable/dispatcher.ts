import { ensure, sumOf } from '@shiftloop/plant';
import { Allocation } from '../course/allocation';
import { fit } from './fit';
import { Ledger } from './ledger';

import { byPressure, Option, optionFor, Turn } from './option';
import { hoursEndAt } from './rules/people';
import { placementFor } from './run-size';
import { lengthOf, msBetween } from './shift';
import { NOBODY, Round, Style } from './style';
import { Placement, repeats, shareAnything, SHORTEST_MS, Task } from './task';
import { Timeline } from './timeline';
import { Wants } from './wants';

/** What it takes to look at an operation, and to try it, beside timing a task. */
const LOOK = 1 / 200;
const TRY = 1 / 10;

/** Builds a timetable forwards in time: whoever is free takes the most pressing work that can start. */
export class Dispatcher {
  /** Its work so far, in tasks timed. */
  effort = 0;
  /** Those who can do any of the work, in the order in which they choose. */
  private readonly agents: number[];
  private readonly operations = new Map<number, number[]>();

  constructor(
    private readonly timeline: Timeline,
    private readonly wants: Wants,
    private readonly allocation: Allocation,
  ) {
    const { shift } = timeline;
    for (const operation of wants.of.keys()) {
      const { people, outside } = shift.operations[operation]!;
      if (outside) continue;
      for (const agent of [...shift.staffOf(operation), ...(people === 0 ? [NOBODY] : [])])
        ensure(this.operations, agent, () => []).push(operation);
    }
    const rankOf = (agent: number): number => shift.people[agent]?.rank ?? -1;
    this.agents = [...this.operations.keys()].sort((a, b) => rankOf(a) - rankOf(b));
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
    let agents = this.agents;
    for (let clock = from; clock < to || ledger.waiting.length > 0;) {
      let next = Infinity;
      for (let hasPlaced = true; hasPlaced;) {
        hasPlaced = this.repeatStanding(ledger, clock);
        next = Infinity;
        agents = agents.filter((agent) => this.hasWorkFor(ledger, agent, round));
        for (const agent of agents) {
          const choice = this.choose(ledger, { agent, clock, round });
          if (typeof choice === 'number') next = Math.min(next, choice);
          else {
            ledger.place(choice);
            hasPlaced = true;
          }
        }
      }
      for (const { notBefore, until } of ledger.waiting)
        next = Math.min(next, [notBefore!, until!].find((time) => time > clock) ?? Infinity);
      clock = next;
    }
    this.send();
  }

  private hasWorkFor(ledger: Ledger, agent: number, { worksAhead }: Round): boolean {
    const [person, duty] = [this.timeline.shift.people[agent], this.timeline.duties[agent]];
    if (
      person &&
      duty!.from >= Math.min(person.windows.at(-1)?.to ?? 0, hoursEndAt(person, duty!, 0))
    )
      return false;
    return this.operations.get(agent)!.some((operation) => ledger.isWanted(operation, worksAhead));
  }

  /** The best task that can start by now, or else the first later time at which one could. */
  private choose(ledger: Ledger, turn: Turn): Placement | number {
    const { shift, duties, machines } = this.timeline;
    const { agent, clock, round } = turn;
    const duty = duties[agent];
    if (duty && duty.from > clock) return duty.from;
    if (round.worksAhead && ledger.roomAheadMs() < SHORTEST_MS) return Infinity;
    const options: Option[] = [];
    for (const operation of this.operations.get(agent)!) {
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
