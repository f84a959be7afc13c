import {
  type Action,
  byId,
  type Plan,
  PlannedOrder,
  type PlantDefinition,
  type Shortfall,
} from '@shiftloop/plant';
import { formatNumber, localTime, printable, table } from './terminal';

type ActionFields = Partial<
  Record<'worker' | 'job' | 'operation' | 'skill' | 'material' | 'machine', string> &
    Record<'hours' | 'quantity' | 'size', number>
>;

const DAY_AND_TIME = 'ccc MM-dd HH:mm';
/** Beyond this many rows, the orders that are on time are only counted. */
const MOST_ORDERS = 50;
const MOST_PURCHASES = 20;

export function planText(plan: Plan, plant: PlantDefinition): string {
  return [
    [planHeading(plan, plant), planSummary(plan)].map(printable).join('\n'),
    plan.actions.length > 0 ? actionTable(plan.actions, plant) : 'Nothing to do in this period.',
    ...(plan.outlook.some(({ batches }) => batches.length > 0) ? [batchTable(plan, plant)] : []),
    ...(plan.orders?.length ? [orderTable(plan.orders, plant)] : []),
    ...(plan.outlook.some(({ purchases }) => purchases?.length)
      ? [purchaseTable(plan, plant)]
      : []),
    ...(plan.insurance.length > 0 ? [insuranceTable(plan)] : []),
    ...plan.overtime.map(({ worker, hours }) =>
      printable(`Overtime: ${formatNumber(hours)} hours for ${worker}.`),
    ),
    ...plan.notes.map((note) => printable(`Note: ${note}.`)),
    ...plan.conflicts.map(({ pin, reason }) =>
      printable(`The pin ${pin} is set aside: ${reason}.`),
    ),
    ...(plan.shortfalls.length > 0 ? [shortfallTable(plan.shortfalls, plant)] : []),
  ].join('\n\n');
}

export function planHeading({ plant, period, from }: Plan, { timeZone }: PlantDefinition): string {
  const rest = from === period.from ? '' : `, from ${localTime(from, timeZone, 'HH:mm')} on`;
  return `${plant}, ${period.shift} shift, ${localTime(period.from, timeZone)} to ${localTime(period.to, timeZone, 'HH:mm')} (${timeZone})${rest}`;
}

function planSummary({
  status,
  fallbackReason,
  policy,
  objective,
  bound,
  outlook,
  solveMs,
}: Plan): string {
  const how =
    fallbackReason === undefined
      ? `${policy}, ${status}`
      : `FALLBACK to water-filling, because ${fallbackReason}`;
  const floor = bound === null ? '' : ` (none can be under ${formatNumber(bound)})`;
  return `${how}: cost ${formatNumber(objective)} over ${outlook.length + 1} periods${floor}, planned in ${Math.round(solveMs)} ms`;
}

export function actionTable(actions: Action[], { workers, timeZone }: PlantDefinition): string {
  const names = byId(workers);
  const clock = (time: string): string => localTime(time, timeZone, 'HH:mm');
  const rows = actions.map((action) => {
    const {
      worker = '',
      job,
      operation,
      skill,
      material,
      machine,
      hours,
      quantity,
      size,
    } = action as ActionFields;
    const name = names.get(worker)?.name;
    return [
      name ? `${name} (${worker})` : worker,
      action.type === 'send' ? clock(action.from) : `${clock(action.from)}-${clock(action.to)}`,
      action.type,
      [job ?? operation ?? skill ?? material, ...remarksOn(action, timeZone)].join(', '),
      machine,
      hours,
      quantity ?? size,
    ];
  });
  return table(['Worker', 'Time', 'Action', 'What', 'Machine', 'Hours', 'Quantity'], rows);
}

function remarksOn(action: Action, timeZone: string): string[] {
  if ('arrives' in action && action.arrives)
    return [`arrives ${localTime(action.arrives, timeZone, DAY_AND_TIME)}`];
  if (action.type !== 'produce') return [];
  return [
    action.worker === undefined && 'runs by itself',
    action.share !== undefined && 'beside other machines',
    action.quantity === 0 && 'finishes no piece yet',
  ].filter((remark) => remark !== false);
}

function orderTable(orders: PlannedOrder[], { timeZone }: PlantDefinition): string {
  const shown = orders.filter(({ lateHours }, index) => index < MOST_ORDERS || lateHours !== 0);
  const rows = shown.map(({ id, material, quantity, due, expected, lateHours, because }) => [
    id,
    material,
    quantity,
    localTime(due, timeZone, DAY_AND_TIME),
    expected === null ? 'never' : localTime(expected, timeZone, DAY_AND_TIME),
    lateHours || undefined,
    because,
  ]);
  const rest = orders.length - shown.length;
  return (
    table(['Order', 'Material', 'Quantity', 'Due', 'Expected', 'Hours late', 'Because'], rows) +
    (rest > 0 ? `\nand ${rest} more, all on time; --json lists them` : '')
  );
}

function purchaseTable({ outlook }: Plan, { timeZone }: PlantDefinition): string {
  const rows = outlook.flatMap(({ from, purchases = [] }) =>
    purchases.map(({ material, quantity, arrives }) => [
      localTime(from, timeZone, DAY_AND_TIME),
      material,
      quantity,
      localTime(arrives, timeZone, DAY_AND_TIME),
    ]),
  );
  const rest = rows.length - MOST_PURCHASES;
  return (
    table(['Buy later', 'Material', 'Quantity', 'Arrives'], rows.slice(0, MOST_PURCHASES)) +
    (rest > 0 ? `\nand ${rest} more; --json lists them` : '')
  );
}

function batchTable({ outlook }: Plan, { timeZone }: PlantDefinition): string {
  const rows = outlook.flatMap(({ from, batches }) =>
    batches.map(({ to, operation, machine, size, hold }) => [
      `${localTime(from, timeZone, 'ccc HH:mm')}-${localTime(to, timeZone, 'HH:mm')}`,
      hold ? `${operation} (held)` : operation,
      machine,
      size,
    ]),
  );
  return table(['Later', 'Batch', 'Machine', 'Size'], rows);
}

function insuranceTable({ insurance }: Plan): string {
  const rows = insurance.map(({ worker, skill, hours, material, quantity, against, saves }) => [
    material === undefined ? `train ${worker} in ${skill}` : `stock ${material}`,
    hours ?? quantity,
    against,
    saves,
  ]);
  return table(['Insurance', 'Amount', 'In view of', 'Saves'], rows);
}

function shortfallTable(shortfalls: Shortfall[], { timeZone }: PlantDefinition): string {
  const rows = shortfalls.map(({ material, quantity, shift, from, periods, reason }) => [
    material,
    quantity,
    `${localTime(from, timeZone, DAY_AND_TIME)} ${shift}`,
    periods,
    reason,
  ]);
  return table(['Short of', 'By', 'From', 'Periods', 'Because'], rows);
}
