import { tidy } from '../collections';
import type { FallibleDefinition } from '../definition/risk-definition';
import { RiskDefinition } from '../definition/risk-definition';
import { apprenticeshipsOf } from '../risk/apprenticeships';
import { TwoStateChain } from '../risk/two-state-chain';
import { Workload } from '../risk/workload';
import { Field } from '../schema/field';
import { amount, flag, fraction, identifier, integer, listOf, prose, shape } from '../schema/kinds';
import type { Outages, PlantState } from '../state/plant-state';
import { meanYield } from '../state/yields';

export class AbsenceRiskView {
  @Field(fraction, 'The share of rostered hours that is missed') rate!: number;
  @Field(amount, 'The rostered hours that one spell takes') spellHours!: number;
  @Field(integer(0), 'Seen in the last 90 days') spells!: number;
}

export class OutageRisk {
  @Field(identifier) id!: string;
  @Field(flag) down!: boolean;
  @Field(integer(0), 'Seen so far') failures!: number;
  @Field(amount) mtbfHours!: number;
  @Field(amount) mttrHours!: number;
  @Field(fraction) availability!: number;
}

export class DemandRisk {
  @Field(identifier) material!: string;
  @Field(amount, 'Orders divided by forecast') bias!: number;
  @Field(amount, 'Standard deviation of unexpected orders, as a share of the forecast')
  spread!: number;
  @Field(amount, 'In a period') returns!: number;
}

export class YieldRisk {
  @Field(identifier) operation!: string;
  @Field(fraction, 'The share of good units') yield!: number;
}

export class NextTraining {
  @Field(identifier) worker!: string;
  @Field(identifier) skill!: string;
  @Field(amount, 'To reach the threshold; 0 for keeping a certificate up') hours!: number;
  @Field(amount, 'Expected savings less its cost, within `paybackDays`') gain!: number;
  @Field(prose) against!: string;
}

/** Estimates from the log, shrunk towards priors where it is thin. */
export class Risks {
  @Field(shape(AbsenceRiskView)) absence!: AbsenceRiskView;
  @Field(listOf(shape(OutageRisk))) machines!: OutageRisk[];
  @Field(listOf(shape(OutageRisk))) suppliers!: OutageRisk[];
  @Field(listOf(shape(DemandRisk)), 'Materials with a history of forecasts or returns')
  demand!: DemandRisk[];
  @Field(listOf(shape(YieldRisk)), 'Operations with reports') yields!: YieldRisk[];
  @Field(listOf(shape(RiskDefinition)), 'From the plant file') declared!: RiskDefinition[];
  @Field(listOf(shape(NextTraining)), 'The most valuable first') training!: NextTraining[];
}

export function risksOf(state: PlantState): Risks {
  const { definition, experience } = state;
  const workload = new Workload(state);
  const { absence, errors } = workload;
  const outages = (
    kind: 'machine' | 'supplier',
    defined: FallibleDefinition[],
    records: Map<string, Outages>,
  ): OutageRisk[] =>
    defined.map((one) => {
      const record = records.get(one.id)!;
      const { mtbfHours, mttrHours, chanceDown } = TwoStateChain.learned(kind, one, record, state);
      return {
        id: one.id,
        down: record.failure !== undefined,
        failures: record.failures,
        mtbfHours: tidy(mtbfHours),
        mttrHours: tidy(mttrHours),
        availability: tidy(1 - chanceDown),
      };
    });
  return {
    absence: { ...absence, rate: tidy(absence.rate), spellHours: tidy(absence.spellHours) },
    machines: outages('machine', definition.machines, state.machines),
    suppliers: outages('supplier', definition.suppliers, state.suppliers),
    demand: definition.materials
      .filter(({ id }) => experience.forecasts.has(id) || experience.returns.has(id))
      .map(({ id }) => ({
        material: id,
        bias: tidy(errors.bias(id)),
        spread: tidy(errors.spread(id)),
        returns: tidy(errors.returns(id).mean),
      })),
    yields: definition.operations
      .filter(({ id }) => experience.yields.has(id))
      .map((operation) => ({ operation: operation.id, yield: tidy(meanYield(state, operation)) })),
    declared: definition.risks,
    training: apprenticeshipsOf(workload)
      .sort((a, b) => b.gain - a.gain)
      .map(({ worker, skill, hours, gain, against }) => ({
        worker,
        skill,
        hours: tidy(hours),
        gain: tidy(gain),
        against,
      })),
  };
}
