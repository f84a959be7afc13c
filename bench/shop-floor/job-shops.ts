import { Planner, SolverThread } from '@shiftloop/planning';
import { MINUTE, parseInstant, parsePlant, type PlantState, stateAt } from '@shiftloop/plant';
import { mean } from '@shiftloop/simulation';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { note } from '../../apps/cli/src/output/terminal';
import { runBaseline, type Timed } from '../support/python';
import { atMost, printTable, type Target } from '../support/report';

/** Brandimarte, "Routing and scheduling in a flexible job shop by tabu search": mk01 to mk10. */
const BEST_KNOWN = [40, 26, 204, 60, 172, 58, 139, 523, 307, 197];
const SECONDS = 10;
const START = '2026-03-02T00:00:00Z';

/** By job and step, its choices as machine and minutes. */
export interface JobShop {
  machines: number;
  jobs: [machine: number, minutes: number][][][];
}

export function readJobShop(text: string): JobShop {
  const [head = '', ...lines] = text.trim().split('\n');
  const jobs = lines.map((line) => {
    const numbers = line.trim().split(/\s+/).map(Number);
    const several = <T>(read: () => T): T[] => Array.from({ length: numbers.shift()! }, read);
    return several(() => several((): [number, number] => [numbers.shift()!, numbers.shift()!]));
  });
  return { machines: Number(head.trim().split(/\s+/)[1]), jobs };
}

/** An ordinary plant, with a person for each machine. One order, due at once, is for a pack of all the jobs. */
export function stateOfJobShop({ machines, jobs }: JobShop): PlantState {
  const part = (job: number, step: number): string => `job ${job} after ${step}`;
  const steps = jobs.flatMap((own, job) =>
    own.map((choices, step) => ({
      id: `job ${job} step ${step}`,
      machines: choices.map(([machine]) => `m${machine}`),
      rates: Object.fromEntries(choices.map(([machine, minutes]) => [`m${machine}`, 60 / minutes])),
      inputs: step > 0 ? { [part(job, step - 1)]: 1 } : {},
      outputs: { [part(job, step)]: 1 },
    })),
  );
  const plant = parsePlant({
    id: 'job-shop',
    timeZone: 'UTC',
    start: START,
    pieces: 'whole',
    calendar: { shifts: [{ id: 'day', from: '00:00', to: '12:00' }] },
    workers: Array.from({ length: machines }, (_, worker) => ({ id: `w${worker}` })),
    machines: Array.from({ length: machines }, (_, machine) => ({ id: `m${machine}` })),
    materials: [...steps.flatMap(({ outputs }) => Object.keys(outputs)), 'pack'].map((id) => ({
      id,
    })),
    operations: [
      ...steps,
      {
        id: 'pack',
        rate: 60,
        inputs: Object.fromEntries(jobs.map((own, job) => [part(job, own.length - 1), 1])),
        outputs: { pack: 1 },
      },
    ],
    control: { roundToMinutes: 1, timeLimitSeconds: SECONDS },
  });
  const time = parseInstant(START);
  const data = { order: 'all', material: 'pack', quantity: 1, due: START };
  return stateAt(
    plant,
    [{ source: 'bench', id: '1', position: 1, type: 'order.placed', time, data }],
    time,
  );
}

export async function benchJobShops(): Promise<Target[]> {
  const data = process.env.SHIFTLOOP_TEST_DATA;
  if (!data) {
    note('SHIFTLOOP_TEST_DATA is not set, so the job shops are left out.');
    return [];
  }
  const names = BEST_KNOWN.map((_, index) => `mk${String(index + 1).padStart(2, '0')}`);
  const shops = names.map((name) =>
    readJobShop(readFileSync(join(data, 'job-shops', `${name}.txt`), 'utf8')),
  );
  const thread = new SolverThread();
  await thread.start();
  const ours: Timed[] = [];
  for (const shop of shops) {
    const plan = await new Planner(thread).plan(stateOfJobShop(shop), { position: 1, revision: 1 });
    const pack = plan.actions.find(
      (action) => action.type === 'produce' && action.operation === 'pack',
    );
    ours.push({
      objective: pack ? (parseInstant(pack.from) - parseInstant(START)) / MINUTE : Infinity,
      ms: plan.solveMs,
    });
  }
  await thread.close();
  const theirs = runBaseline('job_shop_cp_sat.py', shops, String(SECONDS));
  printTable(
    `Flexible job shops, ${SECONDS} s each`,
    ['Shop', 'Best known', 'Ours', 'ms', 'CP-SAT', 'ms'],
    names.map((name, index) => [
      name,
      BEST_KNOWN[index],
      ...[ours, theirs].flatMap((own) => [own[index]!.objective, own[index]!.ms]),
    ]),
  );
  const excess = (results: Timed[]): number =>
    mean(results.map(({ objective }, index) => 100 * (objective / BEST_KNOWN[index]! - 1)));
  return [
    atMost('job shops: mean above the best known, %', excess(ours), 2),
    atMost("job shops: that less CP-SAT's, points", excess(ours) - excess(theirs), 0),
    atMost(
      'job shops: longest plan over its time limit',
      Math.max(...ours.map(({ ms }) => ms)) / 1000 / SECONDS,
      1,
    ),
  ];
}
