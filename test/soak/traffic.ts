import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@shiftloop/simulation';
import { eventually } from '@test/eventually';
import type { Http } from '@test/http';
import { record, type Topics } from '@test/kafka';
import type { Mosquitto } from '@test/mosquitto';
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

export const SOAK_MAPPING = {
  rules: ['machine.failed', 'machine.repaired'].map((type, isUp) => ({
    mqtt: 'factory/+plant/+machine',
    when: { 'value.up': isUp },
    signal: '$machine',
    event: { type, subject: '$plant', time: '$value.ms', data: { machine: '$machine' } },
  })),
};

/** What the machine m2 of a plant says of itself. */
export interface Reading {
  plant: string;
  ms: number;
  up: number;
}

export interface Sent {
  subject: string;
  id: string;
  type: string;
  data: any;
}

/** Sends over Kafka, HTTP and MQTT. Like a careful integrator, it repeats whatever was not acknowledged. */
export class Traffic {
  readonly acknowledged: Sent[] = [];
  readonly readings: Reading[] = [];
  resends = 0;
  private count = 0;
  private isStopping = false;
  private readonly senders: Promise<void>[];

  constructor(
    private readonly plants: string[],
    private readonly random: Random,
    http: Http,
    topics: Topics,
    mosquitto: Mosquitto,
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
      this.keepSending(
        () => Array.from({ length: 5 }, () => this.next(random.pick(plants)!)),
        (events) =>
          mosquitto.publish(events.map((event) => [`shiftloop/${event.subject}/events`, event])),
      ),
      this.keepSending(
        () => [this.nextReading(random.pick(plants)!)],
        (readings) => mosquitto.publish(readings.map((one) => [`factory/${one.plant}/m2`, one])),
        this.readings,
      ),
    ];
  }

  stop() {
    this.isStopping = true;
    return Promise.all(this.senders);
  }

  async sendLast(mosquitto: Mosquitto) {
    const event = this.next(this.plants[0]!);
    await mosquitto.publish([[`shiftloop/${event.subject}/events`, event]]);
    this.acknowledged.push(event);
    return event;
  }

  private async keepSending<T>(
    batch: () => T[],
    send: (events: T[]) => Promise<void>,
    acknowledged: unknown[] = this.acknowledged,
  ) {
    while (!this.isStopping) {
      const events = batch();
      this.resends--;
      await eventually(() => (this.resends++, send(events)), 120_000);
      acknowledged.push(...events);
      await sleep(250);
    }
  }

  private nextReading(plant: string): Reading {
    const { up = 1 } = this.readings.findLast((reading) => reading.plant === plant) ?? {};
    return { plant, ms: Date.now(), up: this.random.chance(0.2) ? 1 - up : up };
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
