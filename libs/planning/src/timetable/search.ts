import type { Allocation } from '../course/allocation';
import { Dispatcher } from './dispatcher';
import { fit } from './fit';
import { type Loss, lossOf } from './loss';
import type { Shift } from './shift';
import { LEFTOVERS, type Style } from './style';
import { type Placement, settled, type Task } from './task';
import { Timeline } from './timeline';
import type { Wants } from './wants';

/** The best list of tasks so far, and the means to try others. Only what follows a change is timed again. */
export class Search {
  readonly timeline: Timeline;
  best: { tasks: Task[]; placements: Placement[]; loss: Loss };
  private timed = 0;
  private readonly dispatcher: Dispatcher;

  constructor(
    readonly shift: Shift,
    readonly wants: Wants,
    allocation: Allocation,
    readonly standing: Task[],
  ) {
    this.timeline = new Timeline(shift);
    this.dispatcher = new Dispatcher(this.timeline, wants, allocation);
    this.best = {
      tasks: [],
      placements: [],
      loss: { total: Infinity, unplacedMs: 0, isLate: false, mayGain: true, isCosmetic: false },
    };
  }

  /** In tasks timed: a measure of work that does not depend on the clock. */
  get effort(): number {
    return this.timed + this.dispatcher.effort;
  }

  /** A timetable from nothing but some standing tasks. Returns whether it is the best so far. */
  build(style: Style, standing: Task[]): boolean {
    this.timeline.truncate(0);
    this.dispatcher.dispatch(style, standing);
    this.timed += 4 * this.timeline.placements.length;
    return this.judge();
  }

  /** Times a list, and hands out what it leaves undone. Returns whether it is better than the best so far. */
  attempt(tasks: Task[], style: Style = LEFTOVERS): boolean {
    const { timeline } = this;
    let same = 0;
    while (same < tasks.length && tasks[same] === this.best.tasks[same]) same++;
    timeline.truncate(same);
    for (const task of tasks.slice(same)) {
      const placement = fit(timeline, task);
      if (placement) timeline.push(placement);
    }
    const length = timeline.placements.length;
    this.dispatcher.dispatch(style);
    this.timed +=
      2 +
      tasks.length -
      same +
      4 * (timeline.placements.length - length) +
      this.shift.people.length / 4;
    return this.judge(same);
  }

  /** Keeps the timeline if it is no worse, and else goes back to the best. They differ from `same` on. */
  private judge(same = 0): boolean {
    const { timeline, best, shift } = this;
    const loss = lossOf(timeline, this.wants, this.standing);
    if (loss.total > best.loss.total) {
      timeline.truncate(same);
      for (const placement of best.placements.slice(same)) timeline.push(placement);
      return false;
    }
    const placements = [...timeline.placements];
    const tasks = placements.map((one, index) =>
      index < same ? best.tasks[index]! : settled(one, shift.operations[one.task.operation]!),
    );
    this.best = { tasks, placements, loss };
    return loss.total < best.loss.total - 1;
  }
}
