import {
  decodeEvent,
  type LoggedEvent,
  parsePlant,
  stateAt,
  viewAnomalies,
  viewState,
} from '@shiftloop/plant';

/** A time in January 2026, in UTC. The 5th is a Monday. */
export const iso = (clock: string, day = 5) =>
  `2026-01-${String(day).padStart(2, '0')}T${clock}:00.000Z`;
export const ms = (clock: string, day = 5) => Date.parse(iso(clock, day));

export const THREE_SHIFTS = [
  { id: 'early', from: '06:00', to: '14:00' },
  { id: 'late', from: '14:00', to: '22:00' },
  { id: 'night', from: '22:00', to: '06:00' },
];

export const WELDING = { id: 'welding', threshold: 0.6, gainPerHour: 0.05, trainingCost: 2 };
export const WELD = { id: 'weld', skill: 'welding', rate: 2, unitCost: 1, outputs: { frame: 1 } };
export const welder = (id: string, more = {}) => ({ id, skills: { welding: 0.9 }, ...more });

/** The file of a plant with one welder, w1, who makes two frames an hour. */
export function shop(overrides: object = {}) {
  return {
    id: 'shop',
    timeZone: 'UTC',
    start: iso('06:00'),
    calendar: { shifts: THREE_SHIFTS },
    skills: [WELDING],
    workers: [welder('w1')],
    machines: [{ id: 'm1' }, { id: 'm2' }],
    materials: [{ id: 'frame', holdingCost: 0.5, backlogCost: 10 }],
    operations: [WELD],
    ...overrides,
  };
}

export const REACT = {
  id: 'react',
  inputs: { feed: 1 },
  outputs: { resin: 1 },
  batches: [{ machine: 'r1', hours: 2, min: 5, max: 20, startCost: 6 }],
};

/** The file of a plant with one reactor, planned by the hour. */
export function reactor(overrides: object = {}, resin: object = {}) {
  return shop({
    actuals: 'assumed',
    calendar: { shifts: THREE_SHIFTS, stepMinutes: 60 },
    machines: [{ id: 'r1' }],
    materials: [
      { id: 'feed', stock: 100 },
      { id: 'resin', holdingCost: 0.1, ...resin },
    ],
    operations: [REACT],
    control: { horizon: 6 },
    ...overrides,
  });
}

/** So many people are equally far from so many certificates that the search takes all its time. */
export function hardPlant(id: string, timeLimitSeconds: number, size = 6) {
  const skills = Array.from({ length: 2 * size }, (_, index) => `s${index}`);
  return shop({
    id,
    skills: skills.map((id) => ({ ...WELDING, id, gainPerHour: 0.03, decayPerShift: 0.03 })),
    workers: Array.from({ length: 5 * size }, (_, worker) => ({
      id: `w${worker}`,
      skills: Object.fromEntries(
        skills.map((id, skill) => [id, 0.3 + ((worker * 7 + skill * 3) % 11) / 100]),
      ),
    })),
    materials: skills.map((id, index) => ({
      id,
      holdingCost: 3,
      regularDemand: { quantity: 13 + index },
    })),
    operations: skills.map((id) => ({ id, skill: id, rate: 1, outputs: { [id]: 1 } })),
    control: { policy: 'skill-mpc', optimalityGap: 0, timeLimitSeconds },
  });
}

export const event = (time: string, type: string, data: object, more = {}) => ({
  type,
  time,
  data,
  ...more,
});

export const order = (quantity: number, due = iso('14:00'), more = {}, time = iso('05:00')) =>
  event(time, 'order.placed', { order: 'o1', material: 'frame', quantity, due, ...more });

export const absence = (worker: string, from: string, to?: string, time = from) =>
  event(time, 'absence.reported', { absence: `${worker} ${from}`, worker, from, to });

export function incoming(sent: object, id: string, plant = 'shop') {
  const delivery = { origin: 'test', id, time: 0, plant, onlyThisPlant: true };
  return decodeEvent({ payload: Buffer.from(JSON.stringify(sent)) }, delivery);
}

/** A plant and its log in memory. Events pass the real validation. */
export class Twin {
  readonly definition;
  readonly log: LoggedEvent[] = [];

  constructor(file: object, ...events: object[]) {
    this.definition = parsePlant(file);
    this.send(...events);
  }

  send(...events: object[]) {
    for (const sent of events) {
      const decoded = incoming(sent, `e${this.log.length + 1}`, this.definition.id);
      if (!('event' in decoded)) throw new Error(decoded.reason);
      this.log.push({ ...decoded.event, position: this.log.length + 1 });
    }
    return this;
  }

  record(time: string, type: 'plan.issued' | 'plant.defined' | 'reference.computed', data: any) {
    const position = this.log.length + 1;
    this.log.push({
      source: 'shiftloop',
      id: `${position}`,
      type,
      time: Date.parse(time),
      data,
      position,
    });
    return this;
  }

  redefine(time: string, file: object) {
    return this.record(time, 'plant.defined', parsePlant(file));
  }

  state(time: string) {
    return stateAt(this.definition, this.log, Date.parse(time));
  }

  view(time: string) {
    return viewState(this.state(time), this.log.length);
  }

  anomalies(time: string) {
    return viewAnomalies(this.state(time)).map(({ kind, reason }) => `${kind}: ${reason}`);
  }

  skill(time: string, worker = 'w1') {
    return this.view(time).workers.find(({ id }) => id === worker)!.skills[0]!;
  }

  material(time: string, id = 'frame') {
    return this.view(time).materials.find((material) => material.id === id)!;
  }
}
