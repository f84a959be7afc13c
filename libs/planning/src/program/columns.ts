import type { Allocation, Hours, Shares } from '../course/allocation';
import type { Term } from '../solver/program';
import type { Program } from '../solver/program';

export interface Column {
  column: number;
  /** Set if the column keeps all or part of this standing booking. */
  standing?: number;
  /** The hours of the person or machine for a unit of the column, if not 1. */
  weight?: number;
  /** For a run, the same for the people whom it needs. */
  labour?: number;
}

/** One period's decisions as columns of a program. */
export type PeriodColumns = Shares<Column>;

/** Fewer hours than this are the solver's noise. */
const NOISE = 1e-7;

export function total(columns: Column[], coefficient = 1): Term[] {
  return columns.map(({ column }) => [column, coefficient]);
}

/** In hours of the person or the machine. */
export function timeOf(columns: Column[]): Term[] {
  return columns.map(({ column, weight = 1 }) => [column, weight]);
}

export function labourOf(runs: Column[], sign = 1): Term[] {
  return runs.map(({ column, labour = 1 }) => [column, sign * labour]);
}

export function readAllocation(columns: PeriodColumns, values: Float64Array): Allocation {
  const read = <Share extends Column>(shares: Share[], isTime = true): (Share & Hours)[] =>
    shares
      .filter(({ column }) => values[column]! > NOISE)
      .map((share) => ({
        ...share,
        hours: values[share.column]! * (isTime ? (share.weight ?? 1) : 1),
      }));
  return {
    work: read(columns.work),
    runs: read(columns.runs, false),
    training: read(columns.training),
  };
}

/** The share that is kept of each standing booking. */
export function readKept(
  { runs, training }: PeriodColumns,
  { uppers }: Program,
  values: Float64Array,
): Map<number, number> {
  const kept = new Map<number, number>();
  for (const { column, standing } of [...runs, ...training])
    if (standing !== undefined && uppers[column]! > 0)
      kept.set(standing, values[column]! / uppers[column]!);
  return kept;
}
