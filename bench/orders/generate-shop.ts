import {
  addTo,
  ensure,
  formatInstant,
  parsePlant,
  PlantDefinition,
  type PlantEvent,
} from '@shiftloop/plant';
import { Random } from '@shiftloop/simulation';

export const START = Date.parse('2026-01-05T06:00:00Z');

export interface ShopSize {
  workers: number;
  skills: number;
  machines: number;
  /** Of each level of the bills of materials, the finished products first. */
  materials: number[];
  /** Whether the last level is bought, with a lead time, or made from nothing. */
  buys: boolean;
}

export interface Shop {
  plant: PlantDefinition;
  products: string[];
  /** For one unit of a product: its hours in all, and by skill and machine. */
  hoursOf: (material: string) => number;
  loadOf: (material: string) => Map<string, number>;
  /** In a week, by skill and machine, and for `people` as a whole. */
  capacity: Map<string, number>;
}

const names = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => prefix + index);

/** A job shop on two shifts and five days. An hour of work costs about 10 for each shift that it is late, and 2% of that in stock. */
export function generateShop(size: ShopSize, random: Random): Shop {
  const [skills, machines] = [names('s', size.skills), names('m', size.machines)];
  const levels = size.materials.map((count, level) => names(`${'PQRS'[level]}`, count));
  const made = size.buys ? levels.slice(0, -1) : levels;
  const operations = made.flatMap((own, level) =>
    own.map((id, index) => {
      const inputs = names('', level + 1 < levels.length ? random.between(0, 3) : 0).map(
        () => [random.pick(levels[level + 1]!)!, random.pick([1, 1, 2])!] as const,
      );
      return {
        id: `make-${id}`,
        skill: skills[index % skills.length]!,
        machines: [...new Set(names('', random.between(0, 3)).map(() => random.pick(machines)!))],
        rate: random.pick([2, 4, 8])!,
        inputs: Object.fromEntries(inputs),
        outputs: { [id]: 1 },
      };
    }),
  );

  const makers = new Map(operations.map((operation) => [operation.id.slice(5), operation]));
  const loads = new Map<string, Map<string, number>>();
  const loadOf = (material: string): Map<string, number> =>
    ensure(loads, material, () => {
      const load = new Map<string, number>();
      const maker = makers.get(material);
      if (!maker) return load;
      for (const centre of ['people', maker.skill]) addTo(load, centre, 1 / maker.rate);
      for (const machine of maker.machines)
        addTo(load, machine, 1 / maker.rate / maker.machines.length);
      for (const [input, share] of Object.entries(maker.inputs))
        for (const [centre, hours] of loadOf(input)) addTo(load, centre, share * hours);
      return load;
    });
  const hoursOf = (material: string): number => loadOf(material).get('people') ?? 0;

  const workers = names('w', size.workers).map((id, index) => ({
    id,
    shifts: [index % 2 === 0 ? 'early' : 'late'],
    skills: Object.fromEntries(
      [skills[(index >> 1) % skills.length]!, random.pick(skills)!].map((skill) => [skill, 0.9]),
    ),
  }));
  const days = ['mon', 'tue', 'wed', 'thu', 'fri'];
  const plant = parsePlant({
    id: 'job-shop',
    timeZone: 'UTC',
    start: formatInstant(START),
    calendar: {
      shifts: [
        { id: 'early', from: '06:00', to: '14:00', days },
        { id: 'late', from: '14:00', to: '22:00', days },
      ],
    },
    skills: skills.map((id) => ({ id })),
    workers,
    machines: machines.map((id) => ({ id })),
    materials: levels
      .flat()
      .map((id) =>
        makers.has(id)
          ? { id, holdingCost: 0.2 * hoursOf(id), backlogCost: random.between(7, 13) * hoursOf(id) }
          : { id, holdingCost: 0.005, price: 1, stock: 200, leadDays: random.pick([2, 5, 10, 20]) },
      ),
    operations,
  });

  const capacity = new Map([
    ['people', 40 * workers.length],
    ...machines.map((id): [string, number] => [id, 80]),
  ]);
  for (const worker of workers)
    for (const skill of Object.keys(worker.skills)) addTo(capacity, skill, 40);
  return { plant, products: levels[0]!, hoursOf, loadOf, capacity };
}

export interface OrderSketch {
  material: string;
  /** Relative to the others. */
  size: number;
  placed: number;
  due: number;
}

/** Scales the orders so that over some weeks they take a share of the busiest skill or machine. */
export function ordersAtLoad(
  { loadOf, hoursOf, capacity }: Shop,
  sketches: OrderSketch[],
  weeks: number,
  load: number,
): PlantEvent[] {
  const hours = new Map<string, number>();
  for (const { material, size } of sketches)
    for (const [centre, own] of loadOf(material))
      addTo(hours, centre, (own * size) / hoursOf(material));
  const scale =
    load / Math.max(...[...hours].map(([centre, own]) => own / (weeks * capacity.get(centre)!)));
  return sketches.map(({ material, size, placed, due }, index) => ({
    source: 'bench',
    id: `${index}`,
    type: 'order.placed',
    time: placed,
    data: {
      order: `SO-${index}`,
      material,
      quantity: Math.max(1, Math.round((size * scale) / hoursOf(material))),
      due: formatInstant(due),
    },
  }));
}
