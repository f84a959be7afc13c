import { HOUR, type Interval, joined, parseInterval, rateOn, subtract } from '@shiftloop/plant';
import { FEWEST_OBSERVATIONS } from './measurement';
import { hoursWithin, type PlantLog } from './plant-log';

/** When a model lets a thing fail: a machine at work, a machine in any shift, or a supplier at any time. */
export type Exposure = 'work' | 'shifts' | 'clock';

export interface ExposedTime {
  name: 'hours of reported work' | 'shift hours' | 'clock hours';
  times: Interval[];
  warning?: string;
}

/** The share of the failures that reports or shifts must cover, to be trusted as the time in use. */
const COVERED = 0.8;

export function outagesOf(log: PlantLog, id: string, exposure: Exposure): Interval[] {
  return log.outagesOf(exposure === 'clock' ? 'supplier' : 'machine', id);
}

/** The closest that the log comes to the time in which something could fail. */
export function exposedTime(log: PlantLog, id: string, exposure: Exposure): ExposedTime {
  const clock: ExposedTime = { name: 'clock hours', times: [log.window] };
  if (exposure === 'clock') return clock;
  const outages = outagesOf(log, id, exposure);
  const coversFailures = (times: Interval[]): boolean =>
    outages.filter(({ from }) => hoursWithin(times, { from: from - 1, to: from + 1 }) > 0).length >=
    COVERED * outages.length;

  const work = exposure === 'work' ? reportedWork(log, id) : [];
  if (work.length >= FEWEST_OBSERVATIONS) {
    const times = joined(work);
    if (coversFailures([{ from: times[0]!.from, to: times.at(-1)!.to }]))
      return { name: 'hours of reported work', times };
  }
  if (coversFailures(log.shifts))
    return { name: 'shift hours', times: subtract(log.shifts, plannedDowntime(log, id)) };
  return {
    ...clock,
    warning: `${id} often fails outside the plant's shifts, so it is taken to run around the clock. Check the calendar.`,
  };
}

function reportedWork({ reports }: PlantLog, id: string): Interval[] {
  return reports
    .filter(({ machine, isPlaced }) => machine === id && isPlaced)
    .map(({ to, hours, units, operation }) => ({
      from: to - (hours || units / rateOn(operation, id)) * HOUR,
      to,
    }));
}

function plannedDowntime({ events }: PlantLog, id: string): Interval[] {
  const planned = new Map<string, Interval>();
  for (const { type, data } of events) {
    if (type === 'downtime.planned' || type === 'downtime.cancelled') planned.delete(data.downtime);
    if (type === 'downtime.planned' && data.machine === id)
      planned.set(data.downtime, parseInterval(data));
  }
  return [...planned.values()];
}
