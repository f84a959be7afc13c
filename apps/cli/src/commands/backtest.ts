import { calendarOf, InvalidInput } from '@shiftloop/plant';
import { rowsOfBacktest, runBacktest, STUDY_POLICY_NAMES } from '@shiftloop/simulation';
import { Command } from 'commander';
import { writeFileSync } from 'node:fs';
import { backtestGrid } from '../backtest/backtest-table';
import { addHistoryOptions, type HistoryOptions, rangeOf, readHistory } from '../history/history';
import { jsonOption, list } from '../options/parsers';
import { localTime, note, print, printable, printJson, table } from '../output/terminal';
import { onAllCores } from '../study/on-all-cores';

interface Options extends HistoryOptions {
  policy: string[];
  out: string;
  json?: boolean;
}

const DEFAULT_POLICIES = ['resilient', 'skill-mpc', 'production-mpc', 'water-filling'];

export function backtestCommand(): Command {
  return addHistoryOptions(
    new Command('backtest').description(
      "run a past log's absences, breakdowns and demand against policies",
    ),
  )
    .option('--policy <list>', `from ${STUDY_POLICY_NAMES.join(', ')}`, list, DEFAULT_POLICIES)
    .option('--out <file>', 'where the HTML report goes', 'shiftloop-backtest.html')
    .addOption(jsonOption())
    .action(backtest);
}

async function backtest(
  plantName: string,
  eventFile: string | undefined,
  options: Options,
): Promise<void> {
  const { plant, log } = await readHistory(plantName, eventFile, options);
  const { from, until } = rangeOf(plant, options);
  const range = {
    from,
    to:
      until ??
      calendarOf(plant).currentOrNext(log.reduce((last, { time }) => Math.max(last, time), from))
        .to,
  };
  if (calendarOf(plant).startingIn(range).length === 0)
    throw new InvalidInput(['no shift starts between --from and --until']);
  if (options.policy.length === 0) throw new InvalidInput(['--policy must not be empty']);

  const design = { plant, log, range, policies: options.policy };
  const result = await onAllCores(rowsOfBacktest(design).length + 1, undefined, (run, bound) =>
    runBacktest(design, run, bound),
  );
  const { head, rows } = backtestGrid(result);
  const heading = `${plant.id}: ${result.periods} periods from ${localTime(range.from, plant.timeZone)} to ${localTime(range.to, plant.timeZone)}`;
  if (options.json) printJson(result);
  else print(`${printable(heading)}\n\n${table(head, rows)}`);
  if (result.hindsight?.bound === null)
    note(`note: there is no hindsight bound: ${result.hindsight.because}`);
  // Loaded late, because the chart library would slow down every other command's start.
  writeFileSync(
    options.out,
    (await import('../backtest/backtest-report.js')).backtestReport(result, heading),
  );
  note(`Wrote the report, with its assumptions, to ${options.out}`);
}
