import { formatInstant, groupBy, hoursIn, show, tidy } from '@shiftloop/plant';
import type { Schedule } from '../course/schedule';
import type { Draft, Problem } from '../problem/problem';

/** The first period's purchases, starts, holds, operators, sales and disposals, with what could not be staffed. */
export function batchDraftsOf(
  problem: Problem,
  { starts, operators, trades }: Schedule,
): { drafts: Draft[]; notes: string[] } {
  const { periods, tasks, machines, materials, workers } = problem;
  const { from, to } = periods[0]!;
  if (from === to) return { drafts: [], notes: [] };
  const time = { from: formatInstant(from), to: formatInstant(to) };
  const place = (task: number, machine: number): { operation: string; machine: string } => ({
    operation: tasks[task]!.id,
    machine: machines[machine]!.id,
  });
  const traded = (type: 'buy' | 'sell' | 'dispose', key: 'bought' | 'sold' | 'disposed'): Draft[] =>
    trades
      .filter((trade) => trade.period === 0 && tidy(trade[key]) > 0)
      .map((trade) => ({
        type,
        material: materials[trade.material]!.id,
        quantity: tidy(trade[key]),
        ...time,
        ...(type === 'buy' &&
          materials[trade.material]!.leadDays > 0 && {
            arrives: formatInstant(materials[trade.material]!.purchases[0]!.arrives),
          }),
      }));

  const first = starts.filter(({ period }) => period === 0);
  const drafts: Draft[] = [
    ...traded('buy', 'bought'),
    ...first.map(({ hold, task, machine, size, to: end }): Draft => ({
      type: hold ? 'hold' : 'start-batch',
      ...place(task, machine),
      size: tidy(size),
      from: time.from,
      to: formatInstant(end),
    })),
  ];

  const notes: string[] = [];
  const pools = groupBy(operators, ({ skill }) => skill);
  const running = problem.given.filter(({ needsOperators, last }) => needsOperators && last >= 0);
  // New batches are staffed first: the model starts one only if it has its operators.
  for (const { task, machine } of [...first.filter(({ hold }) => !hold), ...running]) {
    const { skill, operators: needed } = tasks[task]!;
    const pool = pools.get(skill) ?? [];
    pool.sort(
      (a, b) =>
        Number(workers[b.worker]!.operates === machines[machine]!.id) -
        Number(workers[a.worker]!.operates === machines[machine]!.id),
    );
    const crew = pool.splice(0, needed);
    drafts.push(
      ...crew.flatMap(({ worker }) =>
        workers[worker]!.attends.map((duty): Draft => ({
          type: 'operate',
          worker: workers[worker]!.id,
          ...place(task, machine),
          hours: hoursIn([duty]),
          from: formatInstant(duty.from),
          to: formatInstant(duty.to),
        })),
      ),
    );
    if (crew.length < needed && problem.openHours[0]! > 0)
      notes.push(
        `the batch on ${show(machines[machine]!.id)} lacks ${needed - crew.length} certified operator(s)`,
      );
  }
  return {
    drafts: [...drafts, ...traded('sell', 'sold'), ...traded('dispose', 'disposed')],
    notes,
  };
}

/** Stores that hold more than they can once the first period's batches have taken their inputs. */
export function overfullNotes({ materials }: Problem, taken: number[]): string[] {
  return materials.flatMap(({ id, stock, maxStock }, index) => {
    const excess = stock - taken[index]! - maxStock;
    return excess > 1e-4 ? [`the stock of ${show(id)} is ${tidy(excess)} above its maxStock`] : [];
  });
}
