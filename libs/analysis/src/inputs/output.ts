import { type OperationDefinition, outputsOf, sumOf } from '@shiftloop/plant';
import { estimateRatio } from '../engines/simulator/estimate';
import { converted, type Measurement, measureRatio } from './measurement';
import type { PlantLog } from './plant-log';

/** Units for an hour of work, on a machine or of a material. */
export function workRate(log: PlantLog, kind: 'machine' | 'material', id?: string): Measurement {
  const name = log.need(kind, id);
  const madeBy = (operation: OperationDefinition): number =>
    outputsOf(operation).find(({ material }) => material === name)?.share ?? 0;
  const work = log.work.filter(
    ({ machine, operation, runHours }) =>
      runHours > 0 && (kind === 'machine' ? machine === name : madeBy(operation) > 0),
  );
  return measureRatio(
    work,
    `reports with hours for ${name}`,
    ({ units, good, operation }) => (kind === 'machine' ? units : good * madeBy(operation)),
    ({ runHours }) => runHours,
  );
}

/** An operation's share of good units, and its standard deviation from one report to the next. */
export function yieldOf(log: PlantLog, id?: string): { mean: Measurement; deviation: Measurement } {
  log.need('operation', id);
  const reports = log.reports.filter(({ operation, units }) => operation.id === id && units > 0);
  const ratio = measureRatio(
    reports,
    `reports of ${id}`,
    ({ good }) => good,
    ({ units }) => units,
  );
  const share = ratio.value;
  // Small lots differ by chance alone, which no forecast could tell. So that part is taken out.
  const { mean: variance, halfWidth } = estimateRatio(
    reports,
    ({ good, units }) => (good - share * units) ** 2 / units - share * (1 - share),
    ({ units }) => Math.max(0, units - 1),
  );
  const canTell = sumOf(reports, ({ units }) => Number(units > 1)) > 1;
  const [value, doubt] = canTell ? [variance, halfWidth] : [0, 0];
  return {
    mean: converted(ratio, (one) => Math.min(1, one)),
    deviation: converted({ ...ratio, value, interval: [value - doubt, value + doubt] }, (one) =>
      Math.sqrt(Math.max(0, one)),
    ),
  };
}
