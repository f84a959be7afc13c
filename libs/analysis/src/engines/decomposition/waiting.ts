import type { TwoMachines } from './two-machines';

/** Chances this far from the mean, in standard deviations, are too small to count. */
const REACH = 9;

/**
 * The share of parts that leave a buffer within so many cycles. A part that enters at position n
 * waits for n working cycles of the second machine, and for the repair of each failure in them.
 */
export function shareWithin(block: TwoMachines, cycles: number): number {
  const { failure, repair } = block.downstream;
  const logFactorials = [0];
  for (let count = 1; count <= block.size; count++)
    logFactorials.push(logFactorials[count - 1]! + Math.log(count));

  /** That the failures in some cycles of work, and `known` more, are all repaired in the spare cycles. */
  const inTime = (work: number, known: number, spare: number): number => {
    const most = Math.min(work, work * failure + REACH * (Math.sqrt(work * failure) + 1));
    let [chance, tooFewRepairs] = [0, 0];
    let logRepairs = spare * Math.log1p(-repair);
    for (let needed = 0; needed <= Math.min(spare, most + known); needed++) {
      const failures = needed - known;
      if (failures >= 0) {
        const ways =
          logFactorials[work]! - logFactorials[failures]! - logFactorials[work - failures]!;
        const logChance = failures * Math.log(failure) + (work - failures) * Math.log1p(-failure);
        chance += Math.exp(ways + logChance) * (1 - tooFewRepairs);
      }
      tooFewRepairs += Math.exp(logRepairs);
      logRepairs += Math.log((((spare - needed) / (needed + 1)) * repair) / (1 - repair));
    }
    return chance;
  };

  let within = 0;
  for (let position = 1; position <= Math.min(block.size, cycles); position++) {
    const { up, down } = block.entriesAt(position);
    const spare = cycles - position;
    // The cycle in which a machine is repaired moves a part.
    within += up * inTime(position, 0, spare) + down * inTime(position - 1, 1, spare + 1);
  }
  return Math.min(1, within / block.throughput);
}
