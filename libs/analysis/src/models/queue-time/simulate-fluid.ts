import { Random, sumOf } from '@shiftloop/plant';
import { range } from '../../engines/numbers';
import type { Point } from '../../engines/search/lattice';
import { BATCHES, type Estimate, estimateRatio } from '../../engines/simulator/estimate';
import { changesOf, type Flows, ratesAt, type Stages } from './stages';

/** Fluid that was released at an even rate, and still waits. */
interface Release {
  since: number;
  amount: number;
  rate: number;
}

/** The fluid itself, from one change to the next, with no lattice. */
export function simulateFluid(
  stages: Stages,
  hedges: Point,
  seed: number,
  changesInBatch = 20_000,
): Record<keyof Flows, Estimate> {
  const random = new Random(seed, 'fluid');
  const up: [number, number] = [stages.upstream.machines, stages.downstream.machines];
  const waiting: Release[] = [];
  let [time, level] = [0, 0];

  const batches = range(BATCHES + 1).map(() => {
    const batch = { throughput: 0, late: 0, hours: -time };
    for (let change = 0; change < changesInBatch; change++) {
      const rates = [...changesOf(stages.upstream, up[0]), ...changesOf(stages.downstream, up[1])];
      const total = sumOf(rates, Number);
      for (let left = random.exponential() / total; left > 0;) {
        const hedge = hedges[up[1]]!;
        const { inflow, outflow } = ratesAt(stages, up, level, hedge);
        const bound = inflow > outflow || level > hedge ? hedge : 0;
        const toBound = inflow === outflow ? Infinity : (bound - level) / (inflow - outflow);
        const hours = Math.min(left, toBound);
        if (inflow > 0) waiting.push({ since: time, amount: inflow * hours, rate: inflow });
        batch.throughput += outflow * hours;
        batch.late += takeOut(waiting, outflow * hours, outflow, time - stages.limit);
        level = hours === toBound ? bound : level + (inflow - outflow) * hours;
        time += hours;
        left -= hours;
      }
      let [draw, which] = [random.between(0, total), 0];
      while (which < 3 && (draw -= rates[which]!) >= 0) which++;
      up[which >> 1]! += which & 1 ? 1 : -1;
    }
    return { ...batch, hours: batch.hours + time };
  });
  const estimate = (name: keyof Flows): Estimate =>
    estimateRatio(
      batches.slice(1),
      (batch) => batch[name],
      ({ hours }) => hours,
    );
  return { throughput: estimate('throughput'), late: estimate('late') };
}

/** Takes out the oldest fluid, and gives how much was late: at first, what was released before `cutOff`. */
function takeOut(waiting: Release[], amount: number, rate: number, cutOff: number): number {
  let late = 0;
  for (let oldest; amount > 0 && (oldest = waiting[0]);) {
    const taken = Math.min(amount, oldest.amount);
    const first = cutOff - oldest.since;
    const last = (cutOff += taken / rate) - (oldest.since += taken / oldest.rate);
    // The excess over the limit changes evenly from the first drop to the last.
    const [least, most] = [Math.min(first, last), Math.max(first, last)];
    if (most > 1e-7) late += least >= 0 ? taken : (taken * most) / (most - least);
    amount -= taken;
    if ((oldest.amount -= taken) <= 0) waiting.shift();
  }
  return late;
}
