import type { Period } from '../calendar/calendar';
import { addTo, groupBy, sumOf, tidy } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { makesPieces } from '../definition/pieces';
import { PlantDefinition } from '../definition/plant-definition';
import { outputsOf, rateOn } from '../definition/production-definition';
import type { PlantEvent } from '../events/event-types';
import type { FoldObserver } from '../fold/fold';
import { paceOf, ProduceAction } from '../plan/action';
import { PeriodView, viewPeriod } from '../plan/outlook';
import { Field } from '../schema/field';
import { amount, anyNumber, fraction, identifier, listOf, nullable, shape } from '../schema/kinds';
import type { PlantState } from '../state/plant-state';
import { piecesIn } from '../state/runs';
import { hoursIn, parseInterval } from '../time/intervals';
import { PeriodMeter, type PeriodResult } from './period-meter';

export class Output {
  @Field(identifier) material!: string;
  @Field(amount, 'By the revision in force at each moment. A batch counts where it starts')
  planned!: number;
  @Field(amount) actual!: number;
}

export class ShiftCosts {
  @Field(anyNumber) backlog!: number;
  @Field(anyNumber) holding!: number;
  @Field(anyNumber) production!: number;
  @Field(anyNumber) training!: number;
  @Field(anyNumber, 'Purchases and disposal, less sales') trade!: number;
}

export class ShiftResult extends PeriodView {
  @Field(anyNumber) cost!: number;
  @Field(shape(ShiftCosts)) costs!: ShiftCosts;
  @Field(
    nullable(fraction),
    'The share of what fell due that was shipped in time; null if nothing did',
  )
  service!: number | null;
  @Field(amount) trainingHours!: number;
  @Field(listOf(shape(Output))) outputs!: Output[];
}

export class ShiftResults {
  @Field(listOf(shape(ShiftResult)), 'Those that are over, oldest first') shifts!: ShiftResult[];
}

type Closed = PeriodResult & { period: Period; planned: Map<string, number> };

/** Watches a fold, and sums up each shift that it closes. */
export class ShiftLedger implements FoldObserver {
  private readonly meter: PeriodMeter;
  private readonly closed: Closed[] = [];
  private closing?: Pick<Closed, 'period' | 'planned'>;

  constructor(private readonly state: PlantState) {
    this.meter = new PeriodMeter(state);
  }

  applied(event: PlantEvent): void {
    this.meter.applied(event);
  }

  beforeClose(): void {
    this.meter.beforeClose();
    this.closing = { period: this.state.period, planned: plannedOutputs(this.state) };
  }

  afterClose(): void {
    this.closed.push({ ...this.closing!, ...this.meter.afterClose() });
  }

  results(): ShiftResult[] {
    return [...groupBy(this.closed, ({ period }) => period.shiftEnd)]
      .filter(([end]) => end <= this.state.time)
      .map(([, steps]) => resultOf(steps));
  }
}

function plannedOutputs({ definition, progress }: PlantState): Map<string, number> {
  const planned = new Map<string, number>();
  for (const action of [...progress.elapsed, ...(progress.actions ?? [])]) {
    if (action.type !== 'produce' && action.type !== 'start-batch') continue;
    const operation = catalogueOf(definition).operations.get(action.operation);
    const units = action.type === 'produce' ? plannedUnits(definition, action) : action.size;
    for (const { material, share } of operation ? outputsOf(operation) : [])
      addTo(planned, material, share * units);
  }
  return planned;
}

/** A revision may have cut the action short. */
function plannedUnits(plant: PlantDefinition, action: ProduceAction): number {
  const { operation, machine, resumes = 0 } = action;
  const time = parseInterval(action);
  const definition = catalogueOf(plant).operations.get(operation);
  if (!definition || !makesPieces(plant, definition))
    return (action.quantity / action.hours) * hoursIn([time]);
  return (
    piecesIn(resumes + hoursIn([time]) * paceOf(action) * rateOn(definition, machine)) -
    piecesIn(resumes)
  );
}

function resultOf(steps: Closed[]): ShiftResult {
  const { period } = steps[0]!;
  const costOf = (part: keyof ShiftCosts): number => tidy(sumOf(steps, ({ costs }) => costs[part]));
  const costs = {
    backlog: costOf('backlog'),
    holding: costOf('holding'),
    production: costOf('production'),
    training: costOf('training'),
    trade: costOf('trade'),
  };
  const materials = steps.flatMap((step) => step.materials);
  const due = sumOf(materials, (material) => material.due);
  const outputs = [...groupBy(materials, ({ id }) => id)].map(([material, results]) => ({
    material,
    planned: tidy(sumOf(steps, ({ planned }) => planned.get(material) ?? 0)),
    actual: tidy(sumOf(results, ({ produced }) => produced)),
  }));
  return {
    ...viewPeriod({ ...period, to: period.shiftEnd }),
    cost: tidy(sumOf(Object.values(costs), Number)),
    costs,
    service: tidy(due) === 0 ? null : tidy(1 - sumOf(materials, ({ late }) => late) / due),
    trainingHours: tidy(sumOf(steps, ({ trainingHours }) => sumOf(trainingHours.values(), Number))),
    outputs: outputs.filter(({ planned, actual }) => planned > 0 || actual > 0),
  };
}
