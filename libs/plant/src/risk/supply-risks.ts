import { addTo, ensure, keyOf, sumOf } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { show } from '../schema/wording';
import { holds } from './apprenticeships';
import { Pool } from './pool';
import { machinesOf } from './routes';
import { TwoStateChain } from './two-state-chain';
import type { Person, Workload } from './workload';

/** Something that now and then holds back the making of a material. */
export interface SupplyRisk {
  against: string;
  /** The share of the time in which it does, or its backlog lasts. */
  chance: number;
  /** The share of output that is lost meanwhile. */
  share: number;
  /** The mean length of one such time. */
  periods: number;
}

/** Near full load a backlog lasts for ever in theory, and in practice somebody finds a way. */
const LONGEST_CATCH_UP = 3;

/** The risks from people, machines and suppliers along each material's route. */
export class SupplyRisks {
  private readonly known = new Map<string, SupplyRisk[]>();
  /** By set of machines, the hours in a mean period of the horizon. */
  private readonly machineNeeds = new Map<string, number>();

  constructor(private readonly workload: Workload) {
    for (const [material, quantities] of workload.demand) {
      const rate = this.meanOf(quantities);
      for (const [operation, hours] of workload.routes.of(material).hours)
        addTo(this.machineNeeds, keyOf(...machinesOf(operation).toSorted()), hours * rate);
    }
  }

  of(material: string): SupplyRisk[] {
    const { routes } = this.workload;
    const { hours, suppliers } = routes.of(material);
    const skills = [...routes.hoursBySkill(material).keys()];
    const machineSets = [...hours.keys()].map((operation) => machinesOf(operation).toSorted());
    const risks = [
      ...(skills.length > 0 ? this.once('labour', () => this.ofLabour()) : []),
      ...skills.flatMap((id) =>
        id === undefined ? [] : this.once(keyOf('skill', id), () => this.ofSkill(id)),
      ),
      ...machineSets.flatMap((ids) =>
        this.once(keyOf('machines', ...ids), () => this.ofMachines(ids)),
      ),
      ...[...suppliers].map((id) => this.ofSupplier(id)),
    ];
    return [...new Set(risks)];
  }

  private once(key: string, find: () => SupplyRisk[]): SupplyRisk[] {
    return ensure(this.known, key, find);
  }

  private ofLabour(): SupplyRisk[] {
    const { needs, people } = this.workload;
    const need = sumOf(needs.values(), ({ hours }) => this.meanOf(hours));
    return this.ofPeople('absence', people, need);
  }

  private ofSkill(id: string): SupplyRisk[] {
    const { needs, people, state } = this.workload;
    const skill = catalogueOf(state.definition).skills.get(id)!;
    const holders = people.filter((person) => holds(person, skill));
    // Then it is the same risk as that to labour as a whole.
    if (holders.length === people.length) return [];
    const need = this.meanOf(needs.get(id)?.hours ?? []);
    return this.ofPeople(`absence among the holders of ${show(id)}`, holders, need);
  }

  private ofPeople(against: string, people: Person[], need: number): SupplyRisk[] {
    const { absence, absencePeriods } = this.workload;
    const members = people.map(({ hours }) => ({ hours, chanceOut: absence.rate }));
    return riskTo(members, need, against, absencePeriods);
  }

  private ofMachines(ids: string[]): SupplyRisk[] {
    const { state, periodHours } = this.workload;
    const { machines } = catalogueOf(state.definition);
    const chains = ids.map((id) =>
      TwoStateChain.learned('machine', machines.get(id)!, state.machines.get(id)!, state),
    );
    const need = this.machineNeeds.get(keyOf(...ids)) ?? 0;
    const spare = Math.max(0, ids.length * periodHours - need);
    const risks = riskTo(
      chains.map(({ chanceDown }) => ({ hours: periodHours, chanceOut: chanceDown })),
      need,
      `a breakdown of ${ids.slice(0, 3).map(show).join(' or ')}${ids.length > 3 ? ' or others' : ''}`,
      this.periodsIn(sumOf(chains, ({ mttrHours }) => mttrHours) / chains.length),
    );
    // People can be moved or trained to catch up. A machine has only its spare hours.
    return risks.map((risk) => {
      const catchUp = Math.min(LONGEST_CATCH_UP, (risk.share * need) / spare);
      return { ...risk, chance: Math.min(1, risk.chance * (1 + catchUp)) };
    });
  }

  private ofSupplier(id: string): SupplyRisk {
    const { state } = this.workload;
    const believed = catalogueOf(state.definition).suppliers.get(id)!;
    const chain = TwoStateChain.learned('supplier', believed, state.suppliers.get(id)!, state);
    return {
      against: `an outage of ${show(id)}`,
      chance: chain.chanceDown,
      share: 1,
      periods: this.periodsIn(chain.mttrHours),
    };
  }

  private periodsIn(clockHours: number): number {
    return (clockHours / 24) * this.workload.periodsPerDay;
  }

  private meanOf(amounts: number[]): number {
    const { horizon } = this.workload.state.definition.control;
    return sumOf(amounts.slice(0, horizon), Number) / horizon;
  }
}

function riskTo(
  members: { hours: number; chanceOut: number }[],
  wanted: number,
  against: string,
  periods: number,
): SupplyRisk[] {
  let pool = Pool.empty(Math.max(0, ...members.map(({ hours }) => hours)));
  for (const { hours, chanceOut } of members) pool = pool.with(hours, chanceOut);
  // What is short even with everybody there is no risk: the plan sees it.
  const need = Math.min(wanted, pool.hours);
  const chance = pool.chanceShort(need);
  return chance > 1e-6 && need > 0
    ? [{ against, chance, share: pool.shortfall(need) / chance / need, periods }]
    : [];
}
