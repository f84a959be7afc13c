import type { Problem } from '../problem/problem';
import { Program } from '../solver/program';
import type { PeriodColumns } from './columns';
import { addLabourBlock } from './labour-block';
import { addResourceRules } from './resource-rules';
import { addSkillsBlock } from './skills-block';
import { addStockBlock } from './stock-block';

export interface HorizonModel {
  program: Program;
  periods: PeriodColumns[];
  /** The rows that limit people and machines in the first period. */
  firstPeriodRows: number[];
}

export function buildHorizonModel(problem: Problem): HorizonModel {
  const program = new Program();
  const periods = addLabourBlock(program, problem);
  addSkillsBlock(program, problem, periods);
  addStockBlock(program, problem, periods);

  const rowsByPeriod = periods.map((columns, period) => {
    const first = program.rowCount;
    addResourceRules({ program, problem, period, columns, hoursPerUnit: 1 });
    return Array.from({ length: program.rowCount - first }, (_, offset) => first + offset);
  });
  return { program, periods, firstPeriodRows: rowsByPeriod[0]! };
}
