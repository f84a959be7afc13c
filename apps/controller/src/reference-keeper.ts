import { type BeforeApplicationShutdown, Injectable, Logger } from '@nestjs/common';
import {
  computeReference,
  isReferenceStale,
  SolverThread,
  usesReference,
} from '@shiftloop/planning';
import { type PlantState, show } from '@shiftloop/plant';
import { EventLog, Intake, StateReader } from '@shiftloop/store';

/** Keeps plants' reference schedules up to date, one at a time, in a thread that no plan waits for. */
@Injectable()
export class ReferenceKeeper implements BeforeApplicationShutdown {
  private readonly logger = new Logger('Reference');
  private readonly queued = new Set<string>();
  private thread?: SolverThread;
  private work: Promise<void> = Promise.resolve();
  private stopping = false;

  constructor(
    private readonly states: StateReader,
    private readonly log: EventLog,
    private readonly intake: Intake,
  ) {}

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    await this.thread?.close();
    await this.work;
  }

  /** The new reference is an event, and so brings a replan by itself. */
  refreshInBackground(state: PlantState): void {
    const { id } = state.definition;
    if (!usesReference(state.definition) || this.queued.has(id) || !isReferenceStale(state)) return;
    this.queued.add(id);
    const refresh = (): Promise<void> => {
      this.queued.delete(id);
      return this.refresh(id);
    };
    this.work = this.work
      .then(refresh)
      .catch((error: Error) => this.logger.warn(`No reference for ${show(id)}: ${error.message}`));
  }

  async refresh(plant: string): Promise<void> {
    if (
      this.stopping ||
      !usesReference(await this.log.definitionAt(plant, (await this.log.head(plant)).position))
    )
      return;
    const { state } = await this.states.read(plant);
    if (this.stopping || !isReferenceStale(state)) return;
    const thread = (this.thread = new SolverThread());
    const reference = await computeReference(state, thread).finally(() => thread.close());
    // A solve that shutdown has cut short says nothing about the plant.
    if (!this.stopping) await this.intake.recordReference(plant, reference);
  }
}
