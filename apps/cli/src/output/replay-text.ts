import { type Action, type PlantDefinition, sumOf } from '@shiftloop/plant';
import type { ReplayReport } from '../replay/replay-report';
import { formatNumber, localTime, table } from './terminal';

export function replayText(
  { plans, events, shifts, fallbacks, seconds, state }: ReplayReport,
  { timeZone }: PlantDefinition,
): string {
  const hoursOf = (actions: Action[], type: 'produce' | 'train'): number =>
    sumOf(actions, (action) => (action.type === type ? action.hours : 0));
  const rows = plans.map(({ from, period, status, actions, shortfalls, objective, solveMs }) => [
    localTime(from, timeZone),
    period.shift,
    status,
    actions.length,
    hoursOf(actions, 'produce'),
    hoursOf(actions, 'train'),
    shortfalls.length,
    Math.round(objective),
    Math.round(solveMs),
  ]);
  const total = (key: 'produced' | 'stock' | 'backlog'): string =>
    formatNumber(sumOf(state.materials, (material) => material[key]));
  return [
    table(
      ['From', 'Shift', 'Status', 'Actions', 'Work h', 'Training h', 'Shortfalls', 'Cost', 'ms'],
      rows,
    ),
    '',
    `${plans.length} checked plans for ${shifts} shifts in ${seconds} s, ${fallbacks} of them fallbacks`,
    `${events.accepted} events, ${events.duplicates} duplicates, ${events.rejected} dead letters, ${events.anomalies} anomalies`,
    `At ${localTime(state.at, timeZone)}: ${total('produced')} produced, ${total('stock')} in stock, ${total('backlog')} in backlog`,
  ].join('\n');
}
