import {
  calendarOf,
  type EventData,
  formatInstant,
  type InputType,
  type Period,
  type PlantEvent,
  Random,
  regularDemandIn,
  startOf,
} from '@shiftloop/plant';
import type { Scenario } from './scenario';
import type { DemandStream, Disturbance, ShiftRange, Spells } from './scenario-definition';

/** All that happens to a plant in one episode. It is the same whatever the policy does. */
export interface Script {
  /** In order of time. */
  events: PlantEvent[];
  periods: Period[];
  /** The index of the period in which the first shock begins. */
  shockAt?: number;
  /** By operation, the share of what is made that turns out good. */
  yields?: Map<string, number>;
}

export function scriptOf(scenario: Scenario, seed: number): Script {
  return new ScriptWriter(scenario, seed).write();
}

type Placed<T> = T & { from: number; until: number };

class ScriptWriter {
  private readonly events: PlantEvent[] = [];
  private readonly periods: Period[];
  private readonly timing: Random;
  private readonly window: number;

  constructor(
    private readonly scenario: Scenario,
    private readonly seed: number,
  ) {
    const { plant, shifts } = scenario;
    this.window = Math.max(plant.control.window, plant.control.horizon);
    this.periods = calendarOf(plant).take(shifts + this.window + 1, startOf(plant));
    this.timing = new Random(seed, 'timing');
  }

  write(): Script {
    const { scenario } = this;
    const [demand, absences, breakdowns] = [
      this.place(scenario.demand),
      this.spellsOf(scenario.absences, 'absences'),
      this.spellsOf(scenario.breakdowns, 'breakdowns'),
    ];
    for (const material of new Set(demand.map((stream) => stream.material))) {
      this.writeDemand(
        material,
        demand.filter((stream) => stream.material === material),
      );
    }
    absences.forEach((absence, index) => {
      for (const worker of absence.workers)
        this.writeAbsence(`${index} ${worker}`, worker, absence);
    });
    breakdowns.forEach(({ machine, notice, from, until }, index) => {
      if (notice === 'full')
        return this.add(0, 'downtime.planned', {
          downtime: `${index}`,
          machine,
          ...this.span(from, until),
        });
      this.add(from, 'machine.failed', { machine });
      this.add(until, 'machine.repaired', { machine });
    });
    for (const supply of scenario.supplies) this.writeSupply(supply);
    for (const returns of scenario.returns) this.writeReturns(returns);
    const disturbances = this.place(scenario.disturbances);
    disturbances.forEach((disturbance, index) =>
      this.writeDisturbance(disturbance, new Random(this.seed, `disturbance ${index}`)),
    );
    for (const { id } of scenario.plant.materials)
      if (!demand.some(({ material }) => material === id)) this.writeRegularOrders(id);

    const onsets = [...demand, ...absences, ...breakdowns, ...disturbances]
      .map(({ from }) => Math.floor(from))
      .filter((from) => from > 0 && from < scenario.shifts);
    return {
      events: this.events.sort((a, b) => a.time - b.time),
      periods: this.periods.slice(0, scenario.shifts),
      shockAt: onsets.length > 0 ? Math.min(...onsets) : undefined,
      yields: new Map(scenario.yields.map(({ operation, mean }) => [operation, mean])),
    };
  }

  private place<T extends ShiftRange>(ranges: T[]): Placed<T>[] {
    return ranges.map((range) => {
      const delay = Math.floor(this.timing.between(0, range.spread + 1));
      return {
        ...range,
        from: range.fromShift + delay,
        until: (range.untilShift ?? Infinity) + delay,
      };
    });
  }

  private spellsOf<T extends Spells>(ranges: T[], stream: string): Placed<T>[] {
    return this.place(ranges).flatMap((range, index) => {
      if (range.chancePerShift === undefined) return range;
      const random = new Random(this.seed, `${stream} ${index}`);
      const spells: Placed<T>[] = [];
      for (let shift = range.from; shift < Math.min(range.until, this.scenario.shifts); shift++) {
        if (!random.chance(range.chancePerShift)) continue;
        const from = shift++;
        while (shift < this.scenario.shifts && !random.chance(1 / range.meanShifts)) shift++;
        spells.push({ ...range, from, until: shift });
      }
      return spells;
    });
  }

  private writeReturns({ material, mean }: Scenario['returns'][number]): void {
    const random = new Random(this.seed, `returns ${material}`);
    for (const { to } of this.periods.slice(0, this.scenario.shifts)) {
      const quantity = mean * Math.max(0, 1 + this.scenario.demandNoise * random.normal());
      this.addAt(to - 1, 'return.received', { material, quantity });
    }
  }

  private writeDemand(material: string, streams: Placed<DemandStream>[]): void {
    const { shifts, demandNoise, forecast } = this.scenario;
    const meanAsSeen = (shift: number, seenAt: number): number =>
      streams.findLast(
        ({ from, until, hidden }) => from <= shift && shift < until && (!hidden || from <= seenAt),
      )?.mean ?? 0;
    const orders = new Random(this.seed, `orders ${material}`);
    const errors = new Random(this.seed, `forecast ${material}`);
    const factors = this.periods.map(
      () => forecast.bias * Math.max(0, 1 + forecast.noise * errors.normal()),
    );
    const published = this.periods.map(() => 0);

    for (let now = 0; now < shifts; now++) {
      for (let shift = now; shift < now + this.window - forecast.delay; shift++) {
        const quantity = meanAsSeen(shift, now) * factors[shift]!;
        if (quantity !== published[shift])
          this.add(now, 'demand.forecast', { material, quantity, ...this.span(shift, shift + 1) });
        published[shift] = quantity;
      }
      this.order(
        now,
        material,
        meanAsSeen(now, now) * Math.max(0, 1 + demandNoise * orders.normal()),
      );
    }
  }

  private writeRegularOrders(material: string): void {
    const { plant, shifts } = this.scenario;
    for (let now = 0; now < shifts; now++)
      this.order(now, material, regularDemandIn(plant, material, this.periods[now]!));
  }

  /** It comes after the shift's work, in the last instant before it is due. */
  private order(shift: number, material: string, quantity: number): void {
    const { to } = this.periods[shift]!;
    if (quantity > 0)
      this.addAt(to - 1, 'order.placed', {
        order: `${shift} ${material}`,
        material,
        quantity,
        due: formatInstant(to),
      });
  }

  /** It too comes in a period's last instant, and so is known only when the next is planned. */
  private writeDisturbance(
    { machine, kind, probability, hours, share, from, until }: Placed<Disturbance>,
    random: Random,
  ): void {
    for (let shift = Math.floor(from); shift < Math.min(until, this.scenario.shifts); shift++) {
      if (!random.chance(probability)) continue;
      const { to } = this.periods[shift]!;
      if (kind === 'delay') this.addAt(to - 1, 'batch.delayed', { machine, hours });
      else if (kind === 'yield-loss') this.addAt(to - 1, 'batch.yield-lost', { machine, share });
      else {
        this.addAt(to - 1, 'machine.failed', { machine });
        this.addAt(to, 'machine.repaired', { machine });
      }
    }
  }

  private writeAbsence(
    absence: string,
    worker: string,
    { notice, from, until }: Placed<Scenario['absences'][number]>,
  ): void {
    if (notice === 'full')
      return this.add(0, 'absence.reported', { absence, worker, ...this.span(from, until) });
    if (notice === 'none') {
      this.add(from, 'absence.reported', { absence, worker, from: this.span(from, until).from });
      return this.add(until, 'absence.reported', { absence, worker, ...this.span(from, until) });
    }
    for (let shift = Math.floor(from); shift < Math.min(until, this.periods.length - 1); shift++) {
      const [start, end] = [Math.max(from, shift), Math.min(until, shift + 1)];
      const own = { absence: `${absence} ${shift}`, worker };
      this.add(0, 'absence.reported', { ...own, ...this.span((start + end) / 2, end) });
      this.add(start, 'absence.reported', { ...own, ...this.span(start, end) });
    }
  }

  private writeSupply({ material, quantity }: Scenario['supplies'][number]): void {
    this.periods.forEach(({ from }, shift) => {
      const delivery = `${shift} ${material}`;
      this.add(Math.max(0, shift - this.window), 'delivery.expected', {
        delivery,
        material,
        quantity,
        due: formatInstant(from),
      });
      this.add(shift, 'delivery.received', { delivery, material, quantity });
    });
  }

  private span(from: number, until: number): { from: string; to: string } {
    return {
      from: formatInstant(this.timeOf(from)),
      to: formatInstant(Math.max(this.timeOf(from) + 1, this.timeOf(until))),
    };
  }

  private timeOf(shift: number): number {
    const within = Math.min(shift, this.periods.length - 1);
    const { from, to } = this.periods[Math.floor(within)]!;
    return Math.round(from + (within % 1) * (to - from));
  }

  private add<T extends InputType>(shift: number, type: T, data: EventData[T]): void {
    if (shift < this.scenario.shifts) this.addAt(this.timeOf(shift), type, data);
  }

  private addAt<T extends InputType>(time: number, type: T, data: EventData[T]): void {
    this.events.push({
      source: 'simulation',
      id: `${this.events.length}`,
      type,
      time,
      data,
    } as PlantEvent);
  }
}
