import { analyze, type Kind, PlantLog, type Progress, Refusal } from '@shiftloop/analysis';
import { InvalidInput } from '@shiftloop/plant';
import { type HistoryOptions, readHistory } from '../history/history';
import { named, readDocumentFile, readTime } from '../input/read-input';
import { note, print, printJson } from '../output/terminal';
import { isAmong, writeOutput } from '../output/write-output';
import { analysisText } from './analysis-text';

export type { Kind };

export interface AnalyzeOptions extends HistoryOptions {
  plant?: string;
  events?: string;
  out?: string;
  seed: number;
  json?: boolean;
}

const PROGRESS_MS = 2000;

export async function analyzeFile(
  kind: Kind,
  path: string,
  options: AnalyzeOptions,
): Promise<void> {
  const { plant, events, out, seed, json } = options;
  if (out !== undefined && isAmong(out, [path, plant ?? path, events ?? path]))
    throw new InvalidInput([
      `--out would overwrite the input ${out}: give the report another name`,
    ]);
  const document = readDocumentFile(path, (one) => one, options.encoding);
  const log = await readLog(options);
  const analysis = await analyze(kind, document, { log, seed, progress: progressLines() }).catch(
    (error: unknown) => {
      if (json && error instanceof Refusal)
        printJson({ kind, feasible: false, refused: error.verdict, reason: error.reason });
      throw named(path, error);
    },
  );
  const { advice, method, accuracy, figures, inputs, sensitivity, warnings, origin, plots } =
    analysis;
  if (json)
    printJson({
      advice,
      kind,
      method,
      accuracy,
      ...figures,
      inputs,
      sensitivity,
      warnings,
      origin,
      plots,
    });
  else print(analysisText(analysis));
  if (out === undefined) return;
  writeOutput(out, (await import('./analysis-report.js')).analysisReport(analysis, path));
  note(`Wrote the report to ${out}`);
}

async function readLog(options: AnalyzeOptions): Promise<PlantLog | undefined> {
  const { plant: name, events, stored } = options;
  if ([name, events, stored, options.from, options.until].every((one) => one === undefined))
    return undefined;
  if (name === undefined || (events === undefined) === (stored === undefined))
    throw new InvalidInput([
      'to estimate rates, give --plant FILE with --events FILE, or --plant ID with --stored',
    ]);
  const { plant, log } = await readHistory(name, events, options);
  const [from, to] = (['from', 'until'] as const).map((flag) =>
    options[flag] === undefined ? undefined : readTime(`--${flag}`, options[flag], plant),
  );
  if (from !== undefined && to !== undefined && to <= from)
    throw new InvalidInput(['--until must be after --from']);
  return new PlantLog(plant, log, { from, to });
}

/** A study never lets a timer run, so the lines come from its own calls. A quick one prints none. */
function progressLines(): Progress {
  const began = performance.now();
  let last = began;
  return (doing, share) => {
    if (share !== 'long' && performance.now() - last < PROGRESS_MS) return;
    last = performance.now();
    const done =
      typeof share !== 'number' ? '' : `, ${Math.floor(100 * Math.min(0.99, Math.max(0, share)))}%`;
    note(`${Math.round((last - began) / 1000)} s: ${doing}${done}`);
  };
}
