import { checkPlan } from '@shiftloop/planning';
import {
  type Action,
  confirmationsDue,
  Fold,
  followRuns,
  initialState,
  parseInstant,
  type Period,
  type Plan,
  type PlantDefinition,
  type PlantEvent,
  type PlantState,
  sumOf,
  teamKey,
  unitsOf,
  workDone,
} from '@shiftloop/plant';
import type { Script } from '../scenarios/script';
import { type Episode, Recorder } from './recorder';

/** What is put to the test. It sees the state alone, and so nothing that is yet to be known. */
export type Controller = (
  state: PlantState,
  request: { position: number; revision: number },
) => Promise<Plan>;

/** Events that make a running plan wrong, or a better one possible. */
const DISRUPTION = /^(absence|machine|downtime|worker|supplier)\.|^certification\.revoked/;

/** Runs a script through the product's own fold, with a plan for each period and after each disruption. */
export function simulate(
  plant: PlantDefinition,
  script: Script,
  controller?: Controller,
): Promise<Episode> {
  return new Simulation(plant, script, controller).run();
}

class Simulation {
  private readonly fold: Fold;
  private readonly recorder: Recorder;
  private position = 0;
  private next = 0;

  constructor(
    plant: PlantDefinition,
    private readonly script: Script,
    private readonly controller?: Controller,
  ) {
    this.fold = new Fold(initialState(plant));
    this.playUpTo(script.periods[0]!.from);
    this.recorder = new Recorder(this.fold.state);
  }

  async run(): Promise<Episode> {
    for (const period of this.script.periods) {
      let revision = 1;
      for (
        let time: number | undefined = period.from;
        time !== undefined;
        time = this.nextDisruption(period)
      ) {
        this.playUpTo(time);
        await this.plan(revision++);
      }
      this.playUpTo(period.to - 1);
      this.answerAssessments();
      this.reportScrap();
      this.recorder.beforeClose();
      this.playUpTo(period.to);
      this.recorder.afterClose();
    }
    return this.recorder.episode;
  }

  private playUpTo(time: number): void {
    const { events } = this.script;
    while (this.next < events.length && events[this.next]!.time <= time)
      this.add(events[this.next++]!);
    this.fold.advanceTo(time);
  }

  private nextDisruption({ to }: Period): number | undefined {
    const { events } = this.script;
    const { state } = this.fold;
    const stale = confirmationsDue(state).reduce(
      (first, time) => (time > state.time ? Math.min(first, time) : first),
      to - 1,
    );
    for (let index = this.next; index < events.length && events[index]!.time < stale; index++) {
      if (DISRUPTION.test(events[index]!.type)) return events[index]!.time;
    }
    return stale < to - 1 ? stale : undefined;
  }

  private async plan(revision: number): Promise<void> {
    if (!this.controller) return;
    const { state } = this.fold;
    const plan = await this.controller(state, { position: this.position, revision });
    const actions = this.possible(plan);
    this.recorder.planned(plan);
    this.add({
      source: 'simulation',
      id: plan.id,
      type: 'plan.issued',
      time: state.time,
      data: { ...plan, actions },
    });
  }

  /** The plant does only what can be done. Each action that it has to drop is a correction. */
  private possible(plan: Plan): Action[] {
    const faultsOf = (actions: Action[]): string[] =>
      checkPlan(this.fold.state, actions, parseInstant(plan.from));
    if (faultsOf(plan.actions).length === 0) return plan.actions;
    const kept: Action[] = [];
    // Operators first, since a batch cannot start without them; those left without a batch go after.
    const operators = plan.actions.filter((action) => action.type === 'operate');
    for (const action of plan.actions.filter(
      ({ type }) => type !== 'operate' && type !== 'assist',
    )) {
      const crew =
        action.type === 'start-batch'
          ? operators.filter(({ machine }) => machine === action.machine)
          : plan.actions.filter(
              (other) =>
                other.type === 'assist' &&
                action.type === 'produce' &&
                teamKey(other) === teamKey(action) &&
                !kept.includes(other),
            );
      const faults = faultsOf([...kept, action, ...crew]);
      if (faults.length === 0) kept.push(action, ...crew);
      else this.recorder.corrected(action, faults);
    }
    for (const action of operators.filter((operator) => !kept.includes(operator))) {
      const faults = faultsOf([...kept, action]);
      if (faults.length === 0) kept.push(action);
      else this.recorder.corrected(action, faults);
    }
    return kept;
  }

  /** Everybody who is put forward passes, by the end of the shift. */
  private answerAssessments(): void {
    const { progress, time } = this.fold.state;
    for (const action of progress.actions ?? []) {
      if (action.type !== 'assess') continue;
      const data = { worker: action.worker, skill: action.skill };
      this.add({ source: 'simulation', id: action.id, type: 'certification.granted', time, data });
    }
  }

  private reportScrap(): void {
    const { state } = this.fold;
    for (const [operation, share] of this.script.yields ?? []) {
      const { stretches } = followRuns(state, workDone(state, state.period.to));
      const units = sumOf(stretches, (one) =>
        one.operation === operation ? unitsOf(state.definition, one) : 0,
      );
      const data = { operation, quantity: units * share, scrap: units * (1 - share) };
      if (units > 0)
        this.add({
          source: 'simulation',
          id: `${operation} ${state.time}`,
          type: 'production.reported',
          time: state.time,
          data,
        });
    }
  }

  private add(event: PlantEvent): void {
    this.fold.add({ ...event, position: ++this.position });
    // Not yet there for what comes before the first period, which is no part of the episode.
    (this.recorder as Recorder | undefined)?.reported(event);
  }
}
