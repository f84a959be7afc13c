import {
  catalogueOf,
  DAY,
  meanYield,
  type OperationDefinition,
  type PlantState,
  type ResilientPart,
  type SkillDefinition,
  TwoStateChain,
  type Workload,
} from '@shiftloop/plant';

const RENEWAL_DAYS = 14;
/** Or a short-lived certificate would be up for renewal again as soon as it is granted. */
const RENEWAL_SHARE = 0.25;

/** What a policy assumes where no event says. Without a workload it learns nothing from the log. */
export class Expectations {
  constructor(
    private readonly state: PlantState,
    private readonly workload?: Workload,
  ) {}

  demand(material: string, forecast: number): number {
    const returns = this.using('returns')?.errors.returns(material).mean ?? 0;
    return Math.max(0, forecast * (this.workload?.biasOf(material) ?? 1) - returns);
  }

  yieldOf(operation: OperationDefinition): number {
    return this.using('yield') ? meanYield(this.state, operation) : 1;
  }

  /** For one that is down with no estimate that still holds. Undefined: it stays down. */
  recoveryOf(kind: 'machine' | 'supplier', id: string): TwoStateChain | undefined {
    const { definition, machines, suppliers, time } = this.state;
    const outages = (kind === 'machine' ? machines : suppliers).get(id);
    if (!this.using('recovery') || !outages?.failure) return undefined;
    if ((outages.failure.expectedBack ?? time) > time) return undefined;
    const believed = catalogueOf(definition)[`${kind}s`].get(id);
    return TwoStateChain.learned(kind, believed ?? { id }, outages, this.state);
  }

  /** Certificates that expire by this time are put forward for renewal. */
  renewalsDueBy({ validDays = Infinity }: SkillDefinition): number {
    const days = this.using('renewal') ? Math.min(RENEWAL_DAYS, validDays * RENEWAL_SHARE) : 0;
    return this.state.period.to + days * DAY;
  }

  private using(part: ResilientPart): Workload | undefined {
    return this.workload?.uses(part) ? this.workload : undefined;
  }
}
