import type { Reading, Sent } from './traffic';

// It sees what senders, the events table and the actions topics hold, and uses none of Shiftloop's code.

export interface Evidence {
  acknowledged: Sent[];
  readings: Reading[];
  /** The events table, by plant and position. */
  rows: {
    plant: string;
    position: number;
    source: string;
    id: string;
    type: string;
    time: Date;
    data: any;
  }[];
  /** By broker, the actions that came, in order. */
  messages: Record<string, any[]>;
  /** By plant: what the API showed, and what it showed after a rebuild. */
  states: Record<string, { live: any; rebuilt: any }>;
}

export function violations({ acknowledged, readings, rows, messages, states }: Evidence) {
  const found: string[] = [];
  for (const [plant, { live, rebuilt }] of Object.entries(states)) {
    const same = (what: string, a: unknown, b: unknown) =>
      JSON.stringify(a) === JSON.stringify(b) || found.push(`${plant}: ${what}`);
    const log = rows.filter((row) => row.plant === plant);
    const sent = acknowledged.filter(({ subject }) => subject === plant);
    same(
      'positions have a gap',
      log.map(({ position }) => position),
      log.map((_, index) => index + 1),
    );
    same(
      'the log does not hold each acknowledged event once',
      log
        .filter(({ source }) => source === 'soak')
        .map(({ id }) => id)
        .sort(),
      sent.map(({ id }) => id).sort(),
    );
    same(
      'production is not counted once',
      live.materials[0].produced,
      sent.filter(({ type }) => type === 'production.reported').length,
    );
    same(
      "the log does not hold just the signal's changes",
      log
        .filter(({ source }) => source.startsWith('signal:'))
        .map(({ time, type }) => [time.getTime(), Number(type === 'machine.repaired')])
        .sort(([a], [b]) => a! - b!),
      readings
        .filter((reading) => reading.plant === plant)
        .filter(({ up }, index, own) => up !== (own[index - 1]?.up ?? 1))
        .map(({ ms, up }) => [ms, up]),
    );
    same('the state differs from a rebuild', live, rebuilt);

    const plans = log.filter(({ type }) => type === 'plan.issued').map(({ data }) => data);
    if (plans.length === 0) found.push(`${plant}: there is no plan`);
    for (const period of new Set(plans.map((plan) => plan.period.from))) {
      const revisions = plans
        .filter((plan) => plan.period.from === period)
        .map(({ revision }) => revision);
      same(
        `the revisions of ${period} do not count up from 1`,
        revisions,
        revisions.map((_, index) => index + 1),
      );
    }

    const due = plans.flatMap(({ changes }) => [
      ...changes.withdrawn.map(({ id }: any) => `${id}/withdrawn`),
      ...changes.issued.map((id: string) => `${id}/issued`),
    ]);
    for (const [broker, came] of Object.entries(messages)) {
      const first = new Map<string, unknown>();
      for (const message of came.filter(
        ({ key, topic }) => key === plant || topic === `shiftloop/${plant}/actions`,
      )) {
        if (first.has(message.id))
          same(`a repeat of ${message.id} differs`, message, first.get(message.id));
        else first.set(message.id, message);
      }
      same(`${broker} does not hold each action, in order`, [...first.keys()], due);
    }
  }
  return found;
}
