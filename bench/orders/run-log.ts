import { InlineDecider } from '@shiftloop/planning';
import { type Metrics, metricsOf, runTrial, settingsOf, simulate } from '@shiftloop/simulation';
import 'reflect-metadata';
import { dispatchByDueDate } from './earliest-due-date';
import { NOTICE_DAYS, orderLog } from './order-logs';

export interface LogTrial {
  seed: number;
  notice: keyof typeof NOTICE_DAYS;
  load: number;
  /** A policy of the study, or `due-date` for the baseline. */
  policy: string;
}

const WEEKS = 10;
const decider = InlineDecider.load();

export default async function runLog({ seed, notice, load, policy }: LogTrial): Promise<Metrics> {
  const { plant, script } = orderLog(seed, notice, load, WEEKS);
  if (policy === 'due-date') return metricsOf(await simulate(plant, script, dispatchByDueDate));
  return (await runTrial(await decider, { plant, script, settings: settingsOf(policy) })).metrics;
}
