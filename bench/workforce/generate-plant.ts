import {
  formatInstant,
  HOUR,
  type LoggedEvent,
  parsePlant,
  type PlantState,
  stateAt,
} from '@shiftloop/plant';
import { Random } from '@shiftloop/simulation';

export const SHAPES = ['plain', 'overload', 'scarce-skills', 'crews', 'shared-machines'] as const;
/** `set-ups` is `shared-machines` with a set-up for each product, and whole pieces. */
export type Shape = (typeof SHAPES)[number] | 'set-ups';

const START = Date.parse('2026-01-05T00:00:00Z');
const SHIFTS = ['night', 'day', 'late'];

/** A plant at its start, with a forecast, some absences, and products whose skill nobody holds yet. */
export function generatePlant(size: number, shape: Shape, seed: number): PlantState {
  const random = new Random(seed, `${size} ${shape}`);
  const names = (prefix: string, count: number): string[] =>
    Array.from({ length: Math.ceil(count) }, (_, index) => prefix + index);
  const skills = names('s', 1.8 * Math.sqrt(size));
  const held = skills.slice(0, Math.floor(skills.length * (shape === 'scarce-skills' ? 0.6 : 0.9)));
  const hasSetUps = shape === 'set-ups';
  const machines = shape === 'shared-machines' || hasSetUps ? names('m', size * 0.6) : [];
  const products = names('p', Math.max(skills.length, size / 4)).map((id, index) => ({
    id,
    skill: skills[index % skills.length]!,
    rate: random.between(1, 4),
  }));
  const workers = names('w', size).map((id, index) => {
    const learning = skills
      .filter(() => random.chance(0.3))
      .map((skill) => [skill, random.between(0.1, 0.5)] as const);
    const certified = names('', shape === 'scarce-skills' ? 1 : random.between(0, 4)).map(
      () => [random.pick(held)!, random.between(0.6, 0.95)] as const,
    );
    return {
      id,
      skills: Object.fromEntries([...learning, ...certified]),
      ...(shape === 'crews' && { crew: `c${index % 4}` }),
    };
  });

  const plant = parsePlant({
    id: 'generated',
    timeZone: 'UTC',
    start: formatInstant(START),
    ...(hasSetUps && { pieces: 'whole' }),
    calendar: {
      shifts: SHIFTS.map((id, index) => ({
        id,
        from: `${index * 8}:00`,
        to: `${index * 8 + 8}:00`,
      })),
    },
    crews: names('c', 4).map((id, index) => ({
      id,
      from: `2026-01-0${index + 1}`,
      rotation: [...SHIFTS, 'off'],
    })),
    skills: skills.map((id) => ({
      id,
      gainPerHour: 0.05,
      decayPerShift: 0.005,
      trainingHoursPerShift: 24,
      trainingCost: 4,
    })),
    workers,
    machines: machines.map((id) => ({ id })),
    materials: products.map(({ id }) => ({
      id,
      holdingCost: 0.3,
      backlogCost: random.between(5, 12),
    })),
    operations: products.map(({ id, skill, rate }) => ({
      id: `make-${id}`,
      skill,
      rate,
      unitCost: 1,
      machines: [...new Set(machines.slice(0, 5).map(() => random.pick(machines)))],
      outputs: { [id]: 1 },
      ...(hasSetUps && { setupHours: random.pick([0.25, 0.5, 1]) }),
    })),
  });

  const load = {
    plain: 0.8,
    overload: 1.25,
    'scarce-skills': 0.7,
    crews: 0.2,
    'shared-machines': 0.55,
    'set-ups': 0.55,
  }[shape];
  const shifts = (from: number, to: number): { from: string; to: string } => ({
    from: formatInstant(START + from * 8 * HOUR),
    to: formatInstant(START + to * 8 * HOUR),
  });
  const events = [
    ...products.map(({ id, skill, rate }) => {
      const from = held.includes(skill) ? 0 : 4;
      const quantity =
        ((load * 8 * size) / products.length) * rate * random.between(0.6, 1.4) * (16 - from);
      return { type: 'demand.forecast', data: { material: id, quantity, ...shifts(from, 16) } };
    }),
    ...workers
      .filter(() => random.chance(0.08))
      .map(({ id }) => {
        const from = Math.floor(random.between(0, 8));
        return {
          type: 'absence.reported',
          data: { absence: id, worker: id, ...shifts(from, from + 6) },
        };
      }),
  ];
  return stateAt(
    plant,
    events.map(
      (event, index) =>
        ({
          ...event,
          source: 'bench',
          id: `${index}`,
          time: START,
          position: index + 1,
        }) as LoggedEvent,
    ),
    START,
  );
}
