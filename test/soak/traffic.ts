import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@shiftloop/simulation';
import { eventually } from '@test/eventually';
import type { Http } from '@test/http';
import { record, type Topics } from '@test/kafka';
import { shop, THREE_SHIFTS, welder } from '@test/plants';

const at = (minutes: number) => new Date(Date.now() + minutes * 60_000).toISOString();

/** Periods of five minutes, so that some begin during the run. */
export const soakPlant = (id: string) =>
  shop({
    id,
    start: at(-60),
    calendar: { shifts: THREE_SHIFTS, stepMinutes: 5 },
    workers: ['w1', 'w2', 'w3'].map((worker) => welder(worker)),
    materials: [{ id: 'frame', backlog: 1e7 }],
    control: { roundToMinutes: 0, horizon: 4, window: 4 },
  });

export interface Sent {
  subject: string;
  id: string;
  type: string;
  data: any;
}

/** Sends over Kafka and HTTP. Like a careful integrator, it repeats whatever was not acknowledged. */
export class Traffic {
  readonly acknowledged: Sent[] = [];
  resends = 0;
  private count = 0;
  private isStopping = false;
  private readonly senders: Promise<void>[];

  constructor(
    private readonly plants: string[],
    private readonly random: Random,
    http: Http,
    topics: Topics,
  ) {
    this.senders = [
      this.keepSending(
        () => plants.map((plant) => this.next(plant)),
        (events) =>
          topics.produce(
            events.map((event) => record(event, event.subject)),
            random.pick(topics.inputs),
          ),
      ),
      this.keepSending(
        () =>
          Array(5)
            .fill(random.pick(plants))
            .map((plant) => this.next(plant)),
        async (events) =>
          expect((await http.send(events, events[0]!.subject)).rejected).toEqual([]),
      ),
    ];
  }

  stop() {
    this.isStopping = true;
    return Promise.all(this.senders);
  }

  private async keepSending(batch: () => Sent[], send: (events: Sent[]) => Promise<void>) {
    while (!this.isStopping) {
      const events = batch();
      this.resends--;
      await eventually(() => (this.resends++, send(events)), 120_000);
      this.acknowledged.push(...events);
      await sleep(250);
    }
  }

  private next(subject: string) {
    const head = { specversion: '1.0', source: 'soak', subject, id: `${this.count++}` };
    if (this.random.chance(0.05)) {
      const worker = this.random.pick(['w1', 'w2']);
      const data = { absence: worker, worker, from: at(0), to: at(this.random.between(0.5, 3)) };
      return { ...head, type: 'absence.reported', data };
    }
    // Some are dated minutes back, which rewinds the state.
    const time = at(this.random.chance(0.1) ? -this.random.between(0, 20) : 0);
    return { ...head, time, type: 'production.reported', data: { operation: 'weld', quantity: 1 } };
  }
}
