import { promise } from '@shiftloop/planning';
import {
  formatInstant,
  parse,
  PlantDefinition,
  PromiseAnswer,
  PromiseRequest,
  show,
} from '@shiftloop/plant';
import { Command } from 'commander';
import { addPlanningOptions, type PlanningOptions, withPlanner } from '../input/planning-input';
import { readTime } from '../input/read-input';
import { formatNumber, localTime, print, printable, printJson, table } from '../output/terminal';

interface Options extends PlanningOptions {
  material: string;
  quantity: string;
  priority?: string;
  due?: string;
}

export function promiseCommand(): Command {
  return addPlanningOptions(
    new Command('promise').description('say when a new order could be ready, with no database'),
  )
    .requiredOption('--material <id>', 'what is ordered')
    .requiredOption('--quantity <number>', 'how much')
    .option('--priority <number>', '1 is first (default: 10)')
    .option('--due <time>', 'also say which orders it would delay if it were due then')
    .action(ask);
}

/** Anything else stays text, so that the message can quote it. */
function numberOf(text?: string): number | string | undefined {
  return text !== undefined && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

async function ask(
  plantFile: string,
  eventFile: string | undefined,
  options: Options,
): Promise<void> {
  await withPlanner(plantFile, eventFile, options, async (state, plan) => {
    const { material, quantity, priority, due } = options;
    const request = parse(
      PromiseRequest,
      {
        material,
        quantity: numberOf(quantity),
        priority: numberOf(priority),
        due:
          due === undefined ? undefined : formatInstant(readTime('--due', due, state.definition)),
      },
      { unknownKeys: 'refuse' },
    );
    const answer = await promise(state, request, plan);
    if (options.json) printJson(answer);
    else print(promiseText(request, answer, state.definition));
  });
}

function promiseText(
  { material, quantity, due }: PromiseRequest,
  { earliest, because, expected, delays = [] }: PromiseAnswer,
  { timeZone }: PlantDefinition,
): string {
  const what = `${formatNumber(quantity)} of ${show(material)}`;
  const lines = [
    earliest
      ? `${what} can be promised for ${localTime(earliest, timeZone)} (${timeZone}).`
      : `${what} cannot be promised: ${because}.`,
  ];
  if (due && expected)
    lines.push(
      `If it is due ${localTime(due, timeZone)}, it is ready ${localTime(expected, timeZone)} and delays ${delays.length > 0 ? 'these orders:' : 'no order.'}`,
    );
  return [
    lines.map(printable).join('\n'),
    ...(delays.length > 0
      ? [
          table(
            ['Order', 'Hours later'],
            delays.map(({ order, hours }) => [order, hours ?? 'loses its date']),
          ),
        ]
      : []),
  ].join('\n\n');
}
