import {
  type Action,
  addTo,
  hoursIn,
  isCertified,
  keyOf,
  PeriodMeter,
  type PeriodResult,
  type Plan,
  type PlantEvent,
  type PlantState,
  sumOf,
} from '@shiftloop/plant';
import { type OrderOutcome, OrderTracker } from './order-tracker';

export interface PeriodRecord extends Pick<PeriodResult, 'costs'> {
  stock: number;
  backlog: number;
  trainingHours: number;
}

/** What happened in one run of one policy. */
export interface Episode {
  hours: number;
  referenceCostPerHour?: number;
  periods: PeriodRecord[];
  /** By material: what fell due, and how much of that was not shipped in its own period. */
  due: Map<string, number>;
  late: Map<string, number>;
  produced: Map<string, number>;
  trainingHoursBySkill: Map<string, number>;
  /** Certificates that somebody held, lost and won again. */
  recertifications: number;
  /** Certificates won for the first time. */
  newCertificates: number;
  /** Of the last period. */
  end: number;
  orders: Map<string, OrderOutcome>;
  plans: Pick<Plan, 'status' | 'objective' | 'bound' | 'solveMs' | 'costs' | 'notes'>[];
  corrections: { period: number; action: Action; faults: string[] }[];
}

/** Gathers a simulation's periods, plans and certificates into an episode. */
export class Recorder {
  readonly episode: Episode = {
    hours: 0,
    periods: [],
    due: new Map(),
    late: new Map(),
    produced: new Map(),
    trainingHoursBySkill: new Map(),
    recertifications: 0,
    newCertificates: 0,
    end: 0,
    orders: new Map(),
    plans: [],
    corrections: [],
  };
  private readonly meter: PeriodMeter;
  private readonly orders: OrderTracker;
  private readonly everHeld: Set<string>;
  private held: Set<string>;

  constructor(private readonly state: PlantState) {
    this.meter = new PeriodMeter(state);
    this.orders = new OrderTracker(state);
    this.episode.orders = this.orders.outcomes;
    this.held = this.certificates();
    this.everHeld = new Set(this.held);
  }

  planned(plan: Plan): void {
    const { status, objective, bound, solveMs, costs, notes } = plan;
    this.orders.planned(plan);
    this.episode.plans.push({ status, objective, bound, solveMs, costs, notes });
  }

  corrected(action: Action, faults: string[]): void {
    this.episode.corrections.push({ period: this.episode.periods.length, action, faults });
  }

  reported(event: PlantEvent): void {
    this.meter.applied(event);
    this.orders.reported(event);
  }

  beforeClose(): void {
    this.episode.hours += hoursIn([this.state.period]);
    this.episode.end = this.state.period.to;
    this.meter.beforeClose();
    this.orders.beforeClose();
  }

  afterClose(): void {
    const { episode } = this;
    const { costs, materials, trainingHours } = this.meter.afterClose();
    for (const material of materials)
      for (const key of ['due', 'late', 'produced'] as const)
        addTo(episode[key], material.id, material[key]);
    for (const [skill, hours] of trainingHours) addTo(episode.trainingHoursBySkill, skill, hours);
    episode.referenceCostPerHour = this.state.reference?.costPerHour;
    episode.periods.push({
      costs,
      stock: sumOf(materials, ({ stock }) => stock),
      backlog: sumOf(materials, ({ backlog }) => backlog),
      trainingHours: sumOf(trainingHours.values(), Number),
    });
    this.orders.afterClose();
    this.countCertificates();
  }

  private countCertificates(): void {
    const held = this.certificates();
    for (const certificate of held) {
      if (this.held.has(certificate)) continue;
      if (this.everHeld.has(certificate)) this.episode.recertifications++;
      else this.episode.newCertificates++;
      this.everHeld.add(certificate);
    }
    this.held = held;
  }

  private certificates(): Set<string> {
    const held = new Set<string>();
    for (const [worker, { qualifications }] of this.state.workers) {
      for (const [skill, qualification] of qualifications) {
        if (isCertified(qualification, this.state.time)) held.add(keyOf(worker, skill));
      }
    }
    return held;
  }
}
