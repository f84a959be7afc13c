import { type Interval, sumOf } from '@shiftloop/plant';
import { median } from '@shiftloop/simulation';
import { counted, figure, listed } from '../wording';
import { exposedTime, type Exposure, outagesOf } from './exposure';
import { type Measurement, measureRatio } from './measurement';
import { hoursWithin, type PlantLog } from './plant-log';

/** In medians. An exponential time is this long less than once in 10^15. */
const SILENCE = 50;
/** If more of the gaps are that long, the failures come in bursts, and the gaps are time up. */
const MOST_SILENCES = 0.1;

/** The time up before a failure, or before the end of the log. */
interface Gap {
  hours: number;
  endsInFailure: boolean;
}

/** The mean hours up between failures, over some machines or suppliers that are taken as alike. */
export function hoursBetweenFailures(
  log: PlantLog,
  ids: string[],
  exposure: Exposure,
): Measurement {
  const warnings: string[] = [];
  const clocks = new Set<string>();
  const gaps = ids.flatMap((id) => {
    const outages = outagesOf(log, id, exposure);
    const { name, times, warning } = exposedTime(log, id, exposure);
    clocks.add(name);
    if (warning) warnings.push(warning);
    const all = gapsBetween(outages, times, log.window);
    const longest = SILENCE * median(all.map(({ hours }) => hours));
    const silences = all.filter(({ hours }) => hours > longest);
    if (silences.length === 0 || longest === 0) return folded(all);
    const doubt = `${counted(silences.length, 'gap')} between the failures of ${id} last over ${figure(longest, 2)} hours, ${SILENCE} times the median, and ${figure(sumOf(silences, ({ hours }) => hours))} hours in all`;
    if (name === 'hours of reported work' || silences.length > MOST_SILENCES * all.length) {
      warnings.push(`${doubt}. Its failures come in bursts, which the model does not know.`);
      return folded(all);
    }
    warnings.push(
      `${doubt}. They are left out, as time when it did not run or was not watched. If it did run, give its mean time between failures in the file.`,
    );
    return folded(all.filter(({ hours }) => hours <= longest));
  });
  const measured = measureRatio(gaps, `failures of ${listed(ids)}`, ({ hours }) => hours);
  return { ...measured, basis: `${measured.basis}, in ${listed([...clocks])}`, warnings };
}

function gapsBetween(outages: Interval[], exposed: Interval[], window: Interval): Gap[] {
  return [...outages, undefined].flatMap((outage, index) => {
    const up = { from: outages[index - 1]?.to ?? window.from, to: outage?.from ?? window.to };
    return up.from > up.to ? [] : { hours: hoursWithin(exposed, up), endsInFailure: !!outage };
  });
}

/** The time since the last repair counts too. It goes with the first gap, which is also cut short. */
function folded(gaps: Gap[]): Gap[] {
  const last = gaps.at(-1)?.endsInFailure === false ? gaps.pop() : undefined;
  if (last && gaps[0]) gaps[0].hours += last.hours;
  return gaps;
}
