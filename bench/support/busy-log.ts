import { closeSync, openSync, writeSync } from 'node:fs';
import { formatInstant } from '@shiftloop/plant';
import { Random } from '@shiftloop/simulation';

export const BUSY_START = Date.parse('2020-01-06T00:00:00Z');
/** A thousand events in each shift. */
export const EVENT_SPACING_MS = 28_800;

const PRODUCTS = Array.from({ length: 20 }, (_, index) => `p${index}`);
const WORKERS = Array.from({ length: 20 }, (_, index) => `w${index}`);

export function busyPlant(id = 'busy'): object {
  return {
    id,
    timeZone: 'UTC',
    start: formatInstant(BUSY_START),
    calendar: {
      shifts: [0, 8, 16].map((hour) => ({
        id: `s${hour}`,
        from: `${hour}:00`,
        to: `${hour + 8}:00`,
      })),
    },
    workers: WORKERS.map((worker) => ({ id: worker })),
    machines: [{ id: 'm' }],
    materials: PRODUCTS.map((material) => ({ id: material })),
    operations: PRODUCTS.map((material) => ({
      id: material,
      rate: 10,
      outputs: { [material]: 1 },
    })),
  };
}

/** Mostly production reports, with an order, a breakdown and its repair in every 500. */
export function busyEvent(index: number, plant = 'busy'): object {
  const time = BUSY_START + index * EVENT_SPACING_MS;
  const material = PRODUCTS[Math.floor(index / 7) % PRODUCTS.length];
  // Spread evenly, so that production keeps up and open orders do not pile up in the state.
  const ordered = PRODUCTS[Math.floor(index / 500) % PRODUCTS.length];
  const rare: Record<number, object> = {
    100: {
      type: 'order.placed',
      data: {
        order: `o${index}`,
        material: ordered,
        quantity: 400,
        due: formatInstant(time + 86_400_000),
      },
    },
    200: { type: 'machine.failed', data: { machine: 'm' } },
    210: { type: 'machine.repaired', data: { machine: 'm' } },
  };
  const report = {
    type: 'production.reported',
    data: { operation: material, quantity: 1, worker: WORKERS[index % WORKERS.length] },
  };
  return {
    specversion: '1.0',
    source: 'bench',
    id: `${index}`,
    subject: plant,
    time: formatInstant(time),
    ...(rare[index % 500] ?? report),
  };
}

export function writeBusyLog(path: string, count: number, shuffled: boolean): void {
  const order = Uint32Array.from({ length: count }, (_, index) => index);
  const random = new Random(1);
  for (let index = count - 1; shuffled && index > 0; index--) {
    const other = Math.floor(random.between(0, index + 1));
    [order[index], order[other]] = [order[other]!, order[index]!];
  }
  const file = openSync(path, 'w');
  for (let from = 0; from < count; from += 10_000) {
    writeSync(
      file,
      [...order.subarray(from, from + 10_000)]
        .map((index) => `${JSON.stringify(busyEvent(index))}\n`)
        .join(''),
    );
  }
  closeSync(file);
}
