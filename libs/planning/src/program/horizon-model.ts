import type { Problem } from '../problem/problem';
import { Program } from '../solver/program';
import { addBatchBlock, type BatchBlock } from './batch-block';
import type { PeriodColumns } from './columns';
import { addDeadlineBlock, type DeadlineBlock } from './deadline-block';
import { Positions } from './positions';
import { addRanks, type Rank } from './priorities';
import { addSetUpBlock, type SetUpBlock } from './set-up-block';
import { addTailBlock, type TailBlock } from './tail-block';
import { addJobBlock, type JobBlock } from './job-block';
import { addLabourBlock } from './labour-block';
import { addResourceRules, type ResourceRows } from './resource-rules';
import { addShiftLimits } from './shift-limits';
import type { Shortlist } from './shortlist';
import { addSkillsBlock, type SkillsBlock } from './skills-block';
import { addStockBlock, type StockBlock } from './stock-block';
import { addTerminalBlock } from './terminal-block';

export interface HorizonModel
  extends
    SkillsBlock,
    BatchBlock,
    JobBlock,
    SetUpBlock,
    StockBlock,
    TailBlock,
    DeadlineBlock,
    Pick<Positions, 'stakes' | 'backlogCost' | 'unmadeCost'> {
  ranks: Rank[];
  program: Program;
  periods: PeriodColumns[];
  rows: ResourceRows[];
  terminalColumns: number[];
  firstOvertime: Map<number, number>;
  /** The families of binaries that a dive chooses among. */
  choices: number[][][];
}

/** One program from blocks that each own their columns and rows. A block that a plant does not use adds none. */
export function buildHorizonModel(problem: Problem, shortlist: Shortlist): HorizonModel {
  const program = new Program();
  const periods = addLabourBlock(program, problem);
  const skills = addSkillsBlock(program, problem, periods, shortlist);
  const batches = addBatchBlock(program, problem);
  const jobs = addJobBlock(program, problem, batches.loads);
  const setUps = addSetUpBlock(program, problem, periods, batches.loads);
  const positions = new Positions(program, problem);
  const stock = addStockBlock(program, problem, periods, batches, positions);
  const tail = addTailBlock(program, problem, stock, positions);
  const deadlines = addDeadlineBlock(program, problem, periods, { ...stock, ...tail }, positions);
  const { stakes, backlogCost, unmadeCost } = positions;
  const terminalColumns = addTerminalBlock(program, problem, batches, stock);
  const rows = periods.map((columns, period) =>
    addResourceRules({
      program,
      problem,
      period,
      columns,
      load: batches.loads[period]!,
    }),
  );
  const firstOvertime = addShiftLimits(program, problem, periods, batches.loads);
  const choices = [...skills.certificates, ...jobs.jobChoices, ...setUps.setUpChoices];
  return {
    program,
    periods,
    rows,
    terminalColumns,
    firstOvertime,
    choices,
    stakes,
    backlogCost,
    unmadeCost,
    ranks: addRanks(program, problem, stakes),
    ...tail,
    ...deadlines,
    ...skills,
    ...batches,
    ...jobs,
    ...setUps,
    ...stock,
  };
}
