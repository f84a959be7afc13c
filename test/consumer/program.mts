// `npm run check-install` compiles and runs this outside the checkout, as an ES module and as CommonJS.
import {
  type Action,
  ApiError,
  Client,
  fold,
  type InputEvent,
  InvalidInput,
  type Plan,
  type PlantFile,
  planShift,
} from 'shiftloop';
import { events, plant, url } from './given.js';

function check(holds: boolean, what: string): void {
  if (!holds) throw new Error(`not so: ${what}`);
}

const made = (action: Action): number => (action.type === 'produce' ? action.quantity : 0);
const output = (plan: Plan): number => plan.actions.reduce((sum, one) => sum + made(one), 0);

const breakdown: InputEvent = { type: 'machine.failed', data: { machine: 'lathe-1' } };

export const accepted: [InputEvent, PlantFile] = [
  { type: 'pin.placed', data: { pin: 'p', worker: 'A1', skill: 's', from: '2026-01-05T06:00Z' } },
  { id: 'a', timeZone: 'UTC', start: '2026-01-05', materials: [{ id: 'frame' }] },
];

export async function refused(client: Client): Promise<void> {
  // @ts-expect-error The data must fit the type.
  fold(plant, [{ type: 'machine.failed', data: { worker: 'A1' } }]);
  // @ts-expect-error Only Shiftloop writes plans.
  await client.send('a', [{ type: 'plan.issued', data: await client.currentPlan('a') }]);
  // @ts-expect-error There is no such policy.
  await planShift(plant, events, { policy: 'guess' });
  // @ts-expect-error A misspelt key of a plant file.
  fold({ id: 'a', timeZone: 'UTC', start: '2026-01-05', materials: [{ idd: 'frame' }] });
}

async function main(): Promise<void> {
  const { plan } = await planShift(plant, events);
  check(plan.status !== 'fallback' && output(plan) > 0, 'the solver plans some output');
  const [lathe] = fold(plant, [breakdown]).state.machines.filter(({ id }) => id === 'lathe-1');
  check(lathe?.status === 'failed', 'the fold applies an event');
  check((await planShift('{}').catch((error) => error)) instanceof InvalidInput, 'InvalidInput');

  const client = new Client(url);
  check((await client.currentPlan('gearworks')).plant === 'gearworks', 'the demo has a plan');
  const { position } = await client.send('gearworks', [breakdown]);
  const failed: string[] = [];
  for await (const event of client.events('gearworks', { type: 'machine.failed', limit: 1 }))
    if (event.position <= position) failed.push(event.data.machine);
  check(failed.includes('lathe-1'), 'the event is in the log');
  const error: unknown = await client.state('nowhere').catch((thrown) => thrown);
  check(error instanceof ApiError && error.status === 404, 'ApiError');
  console.log('done');
}

void main();
