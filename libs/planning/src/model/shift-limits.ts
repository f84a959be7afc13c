import { groupBy } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import type { BatchLoad } from './batch-block';
import { type PeriodColumns, total } from './columns';

/** Where a shift is cut into steps, its limits hold for all of them together. */
export function addShiftLimits(
  program: Program,
  problem: Problem,
  periods: PeriodColumns[],
  { operators }: BatchLoad,
): void {
  for (const steps of groupBy(periods.keys(), (period) => problem.shifts[period]!).values()) {
    if (steps.length === 1) continue;
    const last = steps.at(-1)!;
    const all = <Key extends keyof PeriodColumns>(key: Key): PeriodColumns[Key][number][] =>
      steps.flatMap((period): PeriodColumns[Key][number][] => periods[period]![key]);
    program.atMost(total(all('runs')), problem.capacityHours[last]!);
    for (const [skill, shares] of groupBy(all('training'), (share) => share.skill)) {
      program.atMost(total(shares), problem.skills[skill]!.trainingHours[last]!);
    }
    for (const [worker, shares] of groupBy(
      [...all('work'), ...all('training')],
      (share) => share.worker,
    )) {
      const { hours, allowance } = problem.workers[worker]!;
      const operating = operators
        .filter((one) => steps[0] === 0 && one.worker === worker)
        .map(({ column }): Term => [column, hours[0]!]);
      program.atMost([...total(shares), ...operating], allowance[last]!);
    }
  }
}
