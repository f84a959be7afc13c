import type { Allocation, Hours, Shares } from '../course/allocation';
import type { Term } from '../solver/program';

export interface Column {
  column: number;
  /** Set if the column keeps all or part of this standing booking. */
  standing?: number;
}

/** One period's decisions as columns of a program. */
export type PeriodColumns = Shares<Column>;

/** Fewer hours than this are the solver's noise. */
const NOISE = 1e-7;

export function total(columns: Column[], coefficient = 1): Term[] {
  return columns.map(({ column }) => [column, coefficient]);
}

export function readAllocation(
  columns: PeriodColumns,
  values: Float64Array,
  hoursPerUnit = 1,
): Allocation {
  const read = <Share extends Column>(shares: Share[]): (Share & Hours)[] =>
    shares
      .filter(({ column }) => values[column]! > NOISE)
      .map((share) => ({ ...share, hours: values[share.column]! * hoursPerUnit }));
  return { work: read(columns.work), runs: read(columns.runs), training: read(columns.training) };
}

/** The hours kept of each standing booking. */
export function readKept(
  columns: PeriodColumns,
  values: Float64Array,
  hoursPerUnit = 1,
): Map<number, number> {
  const kept = new Map<number, number>();
  for (const { column, standing } of [...columns.work, ...columns.training]) {
    if (standing !== undefined) kept.set(standing, values[column]! * hoursPerUnit);
  }
  return kept;
}
