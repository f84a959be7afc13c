import { groupBy, piecesIn } from '@shiftloop/plant';
import type { Schedule } from '../course/schedule';
import type { SkillLevels } from '../course/skill-levels';
import type { BatchPlace, BatchSlot } from '../problem/batch-problem';
import type { Problem } from '../problem/problem';
import { permittedHours } from '../problem/workers';
import type { Storehouse } from './storehouse';

/** The people and machines that batches take in one period. */
export interface Taken {
  workers: Set<number>;
  machines: Set<number>;
}

/** Starts a batch wherever one is needed and has its machine, inputs, storage and operators. */
export class BatchStarter {
  readonly schedule: Pick<Schedule, 'starts' | 'operators'> = { starts: [], operators: [] };
  private readonly running: (BatchPlace & { needsOperators: boolean })[];
  private readonly slotsByPeriod: Map<number, BatchSlot[]>;

  constructor(
    private readonly problem: Problem,
    private readonly levels: SkillLevels,
    private readonly store: Storehouse,
  ) {
    this.running = [...problem.given];
    // Those nearest to the customer choose first.
    this.slotsByPeriod = groupBy(problem.slots.toReversed(), ({ period }) => period);
  }

  start(period: number, needs: Map<object, number>): Taken {
    const { problem, store } = this;
    const taken: Taken = { workers: new Set(), machines: new Set() };
    for (const batch of this.running.filter(({ last }) => last >= period)) {
      taken.machines.add(batch.machine);
      if (batch.needsOperators)
        this.staff(batch, this.freeOperators(batch, period, period, taken), period, taken);
    }

    for (const slot of this.slotsByPeriod.get(period) ?? []) {
      const task = problem.tasks[slot.task]!;
      const need = problem.terminal.kind === 'end-value' ? Infinity : (needs.get(task) ?? 0);
      const largest = this.largestSize(slot);
      const size = task.isWhole
        ? Math.min(Math.max(slot.min, Math.ceil(need - 1e-6)), piecesIn(largest))
        : Math.min(Math.max(slot.min, need), largest);
      const operators = this.freeOperators(slot, period, slot.last, taken);
      const endsInTime =
        slot.last < problem.periods.length || problem.terminal.kind !== 'end-value';
      if (
        slot.hold ||
        taken.machines.has(slot.machine) ||
        need < 1e-6 ||
        size < Math.max(slot.min, 1e-6) ||
        operators.length < task.operators ||
        !endsInTime
      )
        continue;

      store.buyFor([[slot.inputs, size]]);
      for (const { material, perHour } of slot.inputs) store.stock[material]! -= perHour * size;
      for (const { material, perHour, period: due } of slot.outputs)
        store.pipeline[material]![Math.min(due, problem.periods.length)]! += perHour * size;
      needs.set(task, need - size);
      taken.machines.add(slot.machine);
      this.staff(slot, operators, period, taken);
      this.running.push({ ...slot, needsOperators: true });
      this.schedule.starts.push({ ...slot, size });
    }
    return taken;
  }

  private largestSize({ max, inputs, outputs }: BatchSlot): number {
    const expected = this.store.stockWithPipeline();
    const room = (material: number): number =>
      this.problem.materials[material]!.maxStock -
      expected[material]! +
      this.store.backlog[material]!;
    return Math.min(
      max,
      ...inputs.map(({ material, perHour }) => this.store.obtainable(material) / perHour),
      ...outputs.map(({ material, perHour }) => room(material) / perHour),
    );
  }

  private freeOperators({ task }: BatchPlace, first: number, last: number, taken: Taken): number[] {
    const { workers, tasks, periods } = this.problem;
    const { skill, operators } = tasks[task]!;
    if (operators === 0) return [];
    const isThere = (worker: number, period: number): boolean =>
      this.levels.certified(worker, skill) &&
      (period === 0
        ? workers[worker]!.staysThroughout &&
          workers[worker]!.abilities[skill]!.until >= periods[0]!.to
        : permittedHours(workers[worker]!, skill, period) > 0);
    const later = [...periods.keys()].filter((period) => period > first && period <= last);
    if (
      later.some(
        (period) =>
          [...workers.keys()].filter((worker) => isThere(worker, period)).length < operators,
      )
    )
      return [];
    const free = [...workers.keys()].filter(
      (worker) => !taken.workers.has(worker) && isThere(worker, first),
    );
    return free
      .sort((a, b) => Number(!workers[a]!.operates) - Number(!workers[b]!.operates))
      .slice(0, operators);
  }

  private staff({ task }: BatchPlace, operators: number[], period: number, taken: Taken): void {
    for (const worker of operators) {
      taken.workers.add(worker);
      if (period === 0)
        this.schedule.operators.push({ worker, skill: this.problem.tasks[task]!.skill });
    }
  }
}
