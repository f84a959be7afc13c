import { InvalidInput, isRecord } from '@shiftloop/plant';
import loadHighs from 'highs';
import type { Progress, Tools } from './engines/tools';
import { type Input, Inputs } from './inputs/inputs';
import type { PlantLog } from './inputs/plant-log';
import { studyConwip } from './models/conwip';
import { studyFab } from './models/dispatch/fab';
import { studyReentrantLine } from './models/dispatch/reentrant-line';
import { studyEnergyLine } from './models/energy/energy-line';
import { studyEnergyMachine } from './models/energy/energy-machine';
import { studyStations } from './models/line/stations';
import { studyUnreliableLine } from './models/line/unreliable-line';
import { studyNetwork } from './models/network/network';
import { studyQueueTime } from './models/queue-time/queue-time';
import { studyStock } from './models/stock/stock';
import { studyYield } from './models/yield/yield';
import { Refusal } from './refusal';
import type { Findings, Study } from './study';
import { capitalised, figure, listed } from './wording';

/** Of two models of a kind, the first is for a file that has the key. */
function either(key: string, first: Study, second: Study): Study {
  return (document, ...rest) =>
    (isRecord(document) && key in document ? first : second)(document, ...rest);
}

const STUDIES = {
  line: either('stations', studyStations, studyUnreliableLine),
  conwip: studyConwip,
  'queue-time': studyQueueTime,
  dispatch: either('route', studyFab, studyReentrantLine),
  energy: either('machines', studyEnergyLine, studyEnergyMachine),
  stock: studyStock,
  yield: studyYield,
  network: studyNetwork,
} satisfies Record<string, Study>;

const LOG_UNUSED = 'The model file gives every rate, so nothing was estimated from the log.';

export type Kind = keyof typeof STUDIES;

export interface Sensitivity {
  summary: string;
  adviceChanges: boolean;
  /** The ends of intervals at which the advice is another. */
  changes: { input: string; value: number; advice: string }[];
}

export interface Analysis extends Required<Findings> {
  kind: Kind;
  inputs: Input[];
  /** Null if nothing was estimated. */
  sensitivity: Sensitivity | null;
}

export interface Settings {
  log?: PlantLog;
  seed?: number;
  progress?: Progress;
}

/** Answers the question of a model file. Throws `InvalidInput`, or its subclass `Refusal`. */
export async function analyze(
  kind: Kind,
  document: unknown,
  { log, seed = 1, progress = () => undefined }: Settings = {},
): Promise<Analysis> {
  const tools: Tools = { seed, progress, highs: await loadHighs() };
  const inputs = new Inputs(log);
  const answer = STUDIES[kind](document, inputs, tools);
  const { warnings = [], ...findings } = answer.elaborate();
  const taken = [...inputs.taken.values()];
  const ends = taken.flatMap(({ name, interval }) =>
    (interval ?? []).map((value) => ({ input: name, value })),
  );
  const tried = ends.map((end, index) => {
    const quiet = (): void => progress('trying the ends of the intervals', index / ends.length);
    const varied = inputs.varied(end.input, end.value);
    const choose = (): string =>
      STUDIES[kind](document, varied, { ...tools, progress: quiet }).choice;
    quiet();
    return { ...end, advice: orReason(choose) };
  });
  return {
    ...findings,
    advice: capitalised(findings.advice),
    kind,
    inputs: taken,
    sensitivity:
      ends.length > 0
        ? sensitivityOf(tried.filter(({ advice }) => advice !== answer.choice))
        : null,
    warnings: [...(log && ends.length === 0 ? [LOG_UNUSED] : []), ...inputs.warnings, ...warnings],
  };
}

function orReason(choose: () => string): string {
  try {
    return choose();
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    return `none: ${error instanceof Refusal ? error.reason : error.message}`;
  }
}

function sensitivityOf(changes: Sensitivity['changes']): Sensitivity {
  const names = [...new Set(changes.map(({ input }) => input))];
  const summary =
    changes.length === 0
      ? 'The advice stays the same at both ends of the 95% interval of each estimate.'
      : `The advice changes within the 95% interval of ${names.length > 4 ? `${figure(names.length)} estimates` : listed(names)}.`;
  return { summary, adviceChanges: changes.length > 0, changes };
}
