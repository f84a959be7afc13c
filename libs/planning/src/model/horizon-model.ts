import type { Problem } from '../problem/problem';
import { Program } from '../solver/program';
import type { PeriodColumns } from './columns';
import { addLabourBlock } from './labour-block';
import { addResourceRules, type ResourceRows } from './resource-rules';
import type { Shortlist } from './shortlist';
import { addSkillsBlock, type SkillsBlock } from './skills-block';
import { addStockBlock } from './stock-block';

export interface HorizonModel extends SkillsBlock {
  program: Program;
  periods: PeriodColumns[];
  rows: ResourceRows[];
}

export function buildHorizonModel(problem: Problem, shortlist: Shortlist): HorizonModel {
  const program = new Program();
  const periods = addLabourBlock(program, problem);
  const skills = addSkillsBlock(program, problem, periods, shortlist);
  addStockBlock(program, problem, periods);
  const rows = periods.map((columns, period) =>
    addResourceRules({ program, problem, period, columns, hoursPerUnit: 1 }),
  );
  return { program, periods, rows, ...skills };
}
