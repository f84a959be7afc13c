import { Field, kinds, Optional, referenceCheck } from '@shiftloop/plant';
import { hoursBetweenFailures } from '../../inputs/failures';
import { demandByPeriod } from '../../inputs/flows';
import type { Inputs } from '../../inputs/inputs';
import { converted } from '../../inputs/measurement';
import { hoursToRepair } from '../../inputs/repairs';
import { checkList, complain, readModel } from '../model-file';

const MOST = { suppliers: 20, sites: 20, markets: 50 };

class SupplierFile {
  @Field(kinds.identifier) id!: string;
  @Field(kinds.amount) capacity!: number;
  @Field(kinds.amount) price!: number;
  @Optional(kinds.amount) failuresPerPeriod?: number;
  @Optional(kinds.positiveAmount) recoveriesPerPeriod?: number;
}

class SiteFile {
  @Field(kinds.identifier) id!: string;
  @Field(kinds.amount) capacity!: number;
  @Field(kinds.amount) openingCost!: number;
  @Field(kinds.amount) unitCost!: number;
  @Field(kinds.amount) stock = 0;
  @Field(kinds.dictionaryOf(kinds.amount)) freightTo: Record<string, number> = {};
}

class MarketFile {
  @Field(kinds.identifier) id!: string;
  @Optional(kinds.identifier) material?: string;
  @Optional(kinds.amount) demand?: number;
  @Optional(kinds.amount) deviation?: number;
}

class NetworkFile {
  @Field(kinds.integer(1, 104)) periods!: number;
  @Field(kinds.number(1, 100_000)) periodHours = 168;
  @Field(kinds.number(0.5, 0.9999)) serviceLevel!: number;
  @Field(kinds.amount) holdingCost = 0;
  @Field(kinds.amount) freightCost = 0;
  @Optional(kinds.positiveAmount) shortageCost?: number;
  @Field(kinds.positiveAmount) materialPerUnit = 1;
  @Field(kinds.integer(10, 5000)) scenarios = 128;
  @Field(kinds.listOf(kinds.shape(SupplierFile))) suppliers!: SupplierFile[];
  @Field(kinds.listOf(kinds.shape(SiteFile))) sites!: SiteFile[];
  @Field(kinds.listOf(kinds.shape(MarketFile))) markets!: MarketFile[];
}

export interface Network extends NetworkFile {
  suppliers: Required<SupplierFile>[];
  markets: Required<Omit<MarketFile, 'material'>>[];
}

export function readNetwork(document: unknown, inputs: Inputs): Network {
  const file = readModel(NetworkFile, document);
  for (const key of ['suppliers', 'sites', 'markets'] as const)
    checkList(key, file[key], 1, MOST[key]);
  const checkMarkets = referenceCheck('market', file.markets);
  complain(
    ...file.sites.flatMap(({ id, freightTo }) =>
      checkMarkets(`freightTo of ${id}`, Object.keys(freightTo)),
    ),
  );
  const perPeriod = (hours: number): number => file.periodHours / hours;
  const suppliers = file.suppliers.map((supplier) => {
    const { id } = supplier;
    // Without a log, a supplier with neither rate is one that never fails.
    const assumed = inputs.log || supplier.recoveriesPerPeriod ? undefined : 0;
    const failuresPerPeriod = inputs.take(
      `${id}.failuresPerPeriod`,
      supplier.failuresPerPeriod ?? assumed,
      (log) => converted(hoursBetweenFailures(log, [id], 'clock'), perPeriod),
    );
    const recoveriesPerPeriod =
      failuresPerPeriod > 0
        ? inputs.take(`${id}.recoveriesPerPeriod`, supplier.recoveriesPerPeriod, (log) =>
            converted(hoursToRepair(log, [id], 'clock'), perPeriod),
          )
        : Infinity;
    return { ...supplier, failuresPerPeriod, recoveriesPerPeriod };
  });
  const markets = file.markets.map(({ id, material, demand, deviation }) => ({
    id,
    demand: inputs.take(
      `${id}.demand`,
      demand,
      (log) => demandByPeriod(log, material, file.periodHours).mean,
    ),
    deviation: inputs.take(
      `${id}.deviation`,
      deviation,
      (log) => demandByPeriod(log, material, file.periodHours).deviation,
    ),
  }));
  return { ...file, suppliers, markets };
}
