import { computeReference, Planner, SolverThread, usesReference } from '@shiftloop/planning';
import {
  type AnomalyView,
  InvalidInput,
  type LoggedEvent,
  parseInZone,
  type Plan,
  type PlantDefinition,
  type PlantState,
  type Policy,
  show,
  stateAt,
  viewAnomalies,
} from '@shiftloop/plant';

export type PlanFor = (state: PlantState) => Promise<Plan>;

/** A plant at one time, from a log in memory, with no database. */
export class OfflinePlant {
  readonly state: PlantState;
  readonly position: number;
  readonly anomalies: AnomalyView[];
  /** How many events lie after the time. */
  readonly later: number;

  constructor(plant: PlantDefinition, log: readonly LoggedEvent[], at: number) {
    this.state = stateAt(plant, log, at);
    this.position = log.length;
    this.anomalies = viewAnomalies(this.state);
    this.later = log.filter(({ time }) => time > at).length;
  }

  /** Lends `use` a planner, whose thread ends with it. */
  async withPlanner<T>(policy: Policy | undefined, use: (plan: PlanFor) => Promise<T>): Promise<T> {
    const { state, position } = this;
    const thread = new SolverThread();
    try {
      await thread.start();
      if (usesReference(state.definition)) state.reference = await computeReference(state, thread);
      return await use((one) => new Planner(thread).plan(one, { position, revision: 1, policy }));
    } finally {
      await thread.close();
    }
  }
}

/** A time that a user gives under `name`. Without an offset it is in the plant's zone. */
export function readTime(
  name: string,
  text: string,
  plant: Pick<PlantDefinition, 'timeZone'>,
): number {
  const time = parseInZone(text, plant.timeZone);
  if (Number.isNaN(time))
    throw new InvalidInput([`${name} must be a time such as 2026-01-05T06:00, not ${show(text)}`]);
  return time;
}
