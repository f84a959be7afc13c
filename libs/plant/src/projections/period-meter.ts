import { addTo, sumOf } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { batchOn } from '../definition/production-definition';
import type { PlantEvent } from '../events/event-types';
import { backlogOf, openOrders } from '../state/demand';
import { trainingKey, workDone } from '../state/issued-work';
import type { PlantState } from '../state/plant-state';
import { unitsOf } from '../state/runs';
import { unreportedWork } from '../state/unreported-work';
import { hoursIn } from '../time/intervals';

export interface MaterialResult {
  id: string;
  stock: number;
  backlog: number;
  produced: number;
  /** What fell due in the period, and how much of that was not shipped in it. */
  due: number;
  late: number;
}

export interface PeriodResult {
  costs: { backlog: number; holding: number; production: number; training: number; trade: number };
  materials: MaterialResult[];
  trainingHours: Map<string, number>;
}

/** What all batches, set-ups and overtime so far have cost, and all purchases and disposals less sales. */
function ledgerOf({ definition, batchTotals, materials, overtime, setUpCost }: PlantState): {
  production: number;
  trade: number;
} {
  return {
    production:
      overtime.cost +
      setUpCost +
      sumOf(batchTotals.values(), ({ operation: id, machine, batches, size }) => {
        const operation = catalogueOf(definition).operations.get(id);
        return operation
          ? batches * (batchOn(operation, machine)?.startCost ?? 0) + size * operation.unitCost
          : 0;
      }),
    trade: sumOf(definition.materials, ({ id, price = 0, disposalCost = 0 }) => {
      const { bought, sold, disposed } = materials.get(id)!;
      return price * (bought - sold) + disposalCost * disposed;
    }),
  };
}

/** Measures each period of a fold from its state, and never from what a plan promised. */
export class PeriodMeter {
  private ledger: ReturnType<typeof ledgerOf>;
  private production = 0;
  private trainingHours = new Map<string, number>();
  /** By material, at the last close. Shipped plus backlog is all that has fallen due. */
  private readonly before = new Map<string, { due: number; produced: number }>();

  constructor(private readonly state: PlantState) {
    this.ledger = ledgerOf(state);
    for (const [id, { shipped, produced }] of state.materials)
      this.before.set(id, { due: shipped, produced });
  }

  applied(event: PlantEvent): void {
    if (event.type === 'production.reported')
      this.made(event.data.operation, event.data.quantity + (event.data.scrap ?? 0));
    else if (event.type === 'training.completed')
      addTo(this.trainingHours, event.data.skill, event.data.hours);
  }

  beforeClose(): void {
    const { definition, period, progress } = this.state;
    for (const action of progress.actions ?? [])
      if (action.type === 'send') this.made(action.operation, action.quantity);
    if (definition.actuals !== 'assumed') return;
    for (const stretch of unreportedWork(this.state, period.to, 'period').stretches)
      this.made(stretch.operation, unitsOf(definition, stretch));
    for (const { action, intervals } of workDone(this.state, period.to))
      if (
        action.type === 'train' &&
        !progress.reportedAt.has(trainingKey(action.worker, action.skill))
      )
        addTo(this.trainingHours, action.skill, hoursIn(intervals));
  }

  afterClose(): PeriodResult {
    const { materials: prices, skills } = catalogueOf(this.state.definition);
    const { trainingHours } = this;
    const materials = this.materialResults();
    const ledger = ledgerOf(this.state);
    const costs = {
      backlog: sumOf(materials, ({ id, backlog }) => backlog * prices.get(id)!.backlogCost),
      holding: sumOf(materials, ({ id, stock }) => stock * prices.get(id)!.holdingCost),
      production: this.production + ledger.production - this.ledger.production,
      training: sumOf(
        trainingHours,
        ([skill, hours]) => hours * (skills.get(skill)?.trainingCost ?? 0),
      ),
      trade: ledger.trade - this.ledger.trade,
    };
    [this.ledger, this.production, this.trainingHours] = [ledger, 0, new Map<string, number>()];
    return { costs, materials, trainingHours };
  }

  private made(operation: string, units: number): void {
    this.production +=
      units * (catalogueOf(this.state.definition).operations.get(operation)?.unitCost ?? 0);
  }

  private materialResults(): MaterialResult[] {
    const orders = openOrders(this.state);
    return this.state.definition.materials.map(({ id }) => {
      const material = this.state.materials.get(id)!;
      const { stock, shipped, produced } = material;
      const backlog = backlogOf(this.state, material, orders.get(id) ?? []);
      const before = this.before.get(id) ?? { due: 0, produced: 0 };
      const due = Math.max(0, shipped + backlog - before.due);
      this.before.set(id, { due: shipped + backlog, produced });
      return {
        id,
        stock,
        backlog,
        produced: produced - before.produced,
        due,
        late: Math.min(due, backlog),
      };
    });
  }
}
