import {
  type Action,
  addTo,
  backlogOf,
  batchOn,
  catalogueOf,
  hoursIn,
  isCertified,
  keyOf,
  openOrders,
  type Plan,
  type PlantEvent,
  type PlantState,
  sumOf,
  workDone,
} from '@shiftloop/plant';

export interface PeriodRecord {
  costs: { backlog: number; holding: number; production: number; training: number; trade: number };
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
  plans: Pick<Plan, 'status' | 'objective' | 'bound' | 'solveMs' | 'costs'>[];
  corrections: { period: number; action: Action; faults: string[] }[];
}

/** What all batches so far have cost, and all purchases and disposals less sales. */
function ledgerOf({ definition, batchTotals, materials }: PlantState): {
  batches: number;
  trade: number;
} {
  return {
    batches: sumOf(batchTotals.values(), ({ operation: id, machine, batches, size }) => {
      const operation = catalogueOf(definition).operations.get(id)!;
      return batches * (batchOn(operation, machine)?.startCost ?? 0) + size * operation.unitCost;
    }),
    trade: sumOf(definition.materials, ({ id, price = 0, disposalCost = 0 }) => {
      const { bought, sold, disposed } = materials.get(id)!;
      return price * (bought - sold) + disposalCost * disposed;
    }),
  };
}

/** Measures a simulation from its state, and never from what a plan promised. */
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
    plans: [],
    corrections: [],
  };
  private readonly everHeld: Set<string>;
  private held: Set<string>;
  private ledger = { batches: 0, trade: 0 };
  private spent = { production: 0, training: 0, trainingHours: 0 };
  /** By material: shipped plus backlog at the last close, which is all that has fallen due. */
  private readonly dueSoFar = new Map<string, number>();

  private readonly producedBefore = new Map<string, number>();

  constructor(private readonly state: PlantState) {
    this.held = this.certificates();
    this.everHeld = new Set(this.held);
    this.ledger = ledgerOf(state);
    for (const [id, { shipped, produced }] of state.materials) {
      this.dueSoFar.set(id, shipped);
      this.producedBefore.set(id, produced);
    }
  }

  planned({ status, objective, bound, solveMs, costs }: Plan): void {
    this.episode.plans.push({ status, objective, bound, solveMs, costs });
  }

  corrected(action: Action, faults: string[]): void {
    this.episode.corrections.push({ period: this.episode.periods.length, action, faults });
  }

  beforeClose(): void {
    const { operations } = catalogueOf(this.state.definition);
    this.episode.hours += hoursIn([this.state.period]);
    for (const { action, intervals } of workDone(this.state, this.state.period.to)) {
      const hours = hoursIn(intervals);
      if (action.type === 'produce')
        this.made(action.operation, hours * operations.get(action.operation)!.rate!);
      else if (action.type === 'train') this.trained(action.skill, hours);
    }
  }

  reported(event: PlantEvent): void {
    if (event.type === 'production.reported')
      this.made(event.data.operation, event.data.quantity + (event.data.scrap ?? 0));
    else if (event.type === 'training.completed') this.trained(event.data.skill, event.data.hours);
  }

  private made(operation: string, units: number): void {
    this.spent.production +=
      units * (catalogueOf(this.state.definition).operations.get(operation)?.unitCost ?? 0);
  }

  private trained(skill: string, hours: number): void {
    this.spent.training +=
      hours * (catalogueOf(this.state.definition).skills.get(skill)?.trainingCost ?? 0);
    this.spent.trainingHours += hours;
    addTo(this.episode.trainingHoursBySkill, skill, hours);
  }

  afterClose(): void {
    const { state, episode } = this;
    const orders = openOrders(state);
    const positions = state.definition.materials.map(({ id, holdingCost, backlogCost }) => {
      const material = state.materials.get(id)!;
      const backlog = backlogOf(state, material, orders.get(id) ?? []);
      const due = Math.max(0, material.shipped + backlog - (this.dueSoFar.get(id) ?? 0));
      this.dueSoFar.set(id, material.shipped + backlog);
      addTo(episode.due, id, due);
      addTo(episode.late, id, Math.min(due, backlog));
      episode.produced.set(id, material.produced - (this.producedBefore.get(id) ?? 0));
      return { stock: material.stock, backlog, holdingCost, backlogCost };
    });
    const { trainingHours, production, training } = this.spent;
    const ledger = ledgerOf(state);
    const spent = {
      production: production + ledger.batches - this.ledger.batches,
      training,
      trade: ledger.trade - this.ledger.trade,
    };
    this.ledger = ledger;
    this.spent = { production: 0, training: 0, trainingHours: 0 };
    episode.referenceCostPerHour = state.reference?.costPerHour;
    episode.periods.push({
      costs: {
        backlog: sumOf(positions, (at) => at.backlog * at.backlogCost),
        holding: sumOf(positions, (at) => at.stock * at.holdingCost),
        ...spent,
      },
      stock: sumOf(positions, ({ stock }) => stock),
      backlog: sumOf(positions, ({ backlog }) => backlog),
      trainingHours,
    });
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
