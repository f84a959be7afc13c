import { Random } from '@shiftloop/plant';
import { mean } from '@shiftloop/simulation';
import { enumerated, randomLine, searched } from '../../test/support/random-lines';
import { printTable, type Target } from '../support/report';

const LINES = 200;
const PUBLISHED_HITS = 146;

/** Random lines of four machines, sized by the search and by trying every size. */
export function benchBufferSearch(): Target[] {
  const random = new Random(1, 'lines');
  const counts = { hits: 0, limitBinds: 0, targetBinds: 0, infeasible: 0, wronglyAnswered: 0 };
  const errors: number[] = [];
  let [searchMs, enumerationMs] = [0, 0];
  while (errors.length < LINES) {
    const line = randomLine(random, 4);
    const began = performance.now();
    const found = searched(line);
    const between = performance.now();
    const best = enumerated(line);
    searchMs += between - began;
    enumerationMs += performance.now() - between;
    if (!best) {
      counts[found ? 'wronglyAnswered' : 'infeasible']++;
      continue;
    }
    const differs = (other: typeof found): number =>
      Number(other?.sizes.join() !== best.sizes.join());
    errors.push(1 - (found?.profit ?? 0) / best.profit);
    counts.hits += 1 - differs(found);
    counts.targetBinds += differs(searched({ ...line, targetPerCycle: 0 }));
    counts.limitBinds += differs(
      searched({ ...line, buffers: line.buffers.map((one) => ({ ...one, waitLimit: undefined })) }),
    );
  }
  printTable(
    `${LINES} random lines of four machines that have an answer`,
    ['Figure', 'Value'],
    [
      ['The search finds the optimum', counts.hits],
      ['Mean loss of profit, in millionths', 1e6 * mean(errors)],
      ['The wait limit changes the optimum', counts.limitBinds],
      ['The target changes the optimum', counts.targetBinds],
      ['Further lines, rightly refused', counts.infeasible],
      ['Further lines, wrongly answered', counts.wronglyAnswered],
      ["Enumeration's time over the search's", enumerationMs / searchMs],
    ],
  );
  return [
    {
      name: `buffers: optima found in ${LINES}`,
      measured: counts.hits,
      relation: '>=',
      limit: PUBLISHED_HITS + 1,
    },
  ];
}
