import { HOUR, type Interval, sumOf } from '@shiftloop/plant';
import { mean, median, standardDeviation } from '@shiftloop/simulation';
import { figure, listed, percent } from '../wording';
import { type Exposure, outagesOf } from './exposure';
import { type Measurement, measureRatio } from './measurement';
import { partsWithin, type PlantLog } from './plant-log';

/** The largest gap between two distribution functions that is not worth a warning. */
const NEAR = 0.15;
/** Over the root of the sample size, the gap that chance exceeds once in 100 (Lilliefors). */
const BY_CHANCE = 1.31;
/** A spread that is off by more than this factor moves the size of a buffer noticeably. */
const SPREAD_FACTOR = 1.4;

/** Of the repairs that have ended. A machine's do not count the nights and weekends that they span. */
export function repairHours(log: PlantLog, ids: string[], exposure: Exposure): number[] {
  const rests = (outage: Interval): number => {
    const shifts = exposure === 'clock' ? [] : partsWithin(log.shifts, outage);
    return sumOf(shifts.slice(1).entries(), ([before, { from }]) => from - shifts[before]!.to);
  };
  return ids
    .flatMap((id) => outagesOf(log, id, exposure))
    .filter(({ from, to }) => from >= log.window.from && to < Infinity)
    .map((outage) => (outage.to - outage.from - rests(outage)) / HOUR);
}

/** `stepHours` is the cycle of a model in which repairs take whole cycles. */
export function hoursToRepair(
  log: PlantLog,
  ids: string[],
  exposure: Exposure,
  stepHours = 0,
): Measurement {
  const hours = repairHours(log, ids, exposure);
  const measured = measureRatio(hours, `repairs of ${listed(ids)}`, Number);
  return { ...measured, warnings: misfit(hours, stepHours, listed(ids)) };
}

/** The models take a repair as equally likely to end at any moment, however long it has lasted. */
function misfit(hours: number[], stepHours: number, name: string): string[] {
  const average = mean(hours);
  const chanceBy = (time: number): number => 1 - Math.exp(-Math.max(0, time) / average);
  const gap = hours
    .toSorted((a, b) => a - b)
    .reduce(
      (widest, time, rank) =>
        Math.max(
          widest,
          (rank + 1) / hours.length - chanceBy(time + stepHours),
          chanceBy(time - stepHours) - rank / hours.length,
        ),
      0,
    );
  const noise = 1 / Math.sqrt(hours.length);
  const spread = standardDeviation(hours) / average;
  const assumed = Math.sqrt(Math.max(0, 1 - stepHours / average));
  const isSpreadOff =
    Math.abs(spread - assumed) > 3 * noise &&
    (spread > assumed * SPREAD_FACTOR || spread < assumed / SPREAD_FACTOR);
  if (gap <= Math.max(NEAR, BY_CHANCE * noise) && !isSpreadOff) return [];
  return [
    `The repair times of ${name} are far from the ${stepHours > 0 ? 'geometric' : 'exponential'} distribution that the model assumes. ` +
      `Their standard deviation is ${percent(spread)} of their mean (model: ${percent(assumed)}), their median is ${figure(60 * median(hours), 3)} minutes (model: ${figure(60 * average * Math.LN2, 3)}), ` +
      `and the longest took ${figure(60 * hours.reduce((a, b) => Math.max(a, b)), 3)}. ` +
      `The model ${spread > assumed ? 'underrates' : 'overrates'} the harm of long stops.`,
  ];
}
