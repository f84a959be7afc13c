import { Field, kinds, Optional, sumOf } from '@shiftloop/plant';
import { bestOf } from '../../engines/numbers';
import type { Inputs } from '../../inputs/inputs';
import { yieldOf } from '../../inputs/output';
import { plotOf } from '../../plot';
import type { Findings, Study } from '../../study';
import { counted, figure, percent } from '../../wording';
import { complain, readModel } from '../model-file';
import { exactCost, type Outcome, simulatedCost, type YieldModel } from './yield-plans';

const ORIGIN =
  'After Akhavan and Karaesmen, "Multi-Period Production Planning with Random Yields: The Value of Yield Prediction". Forecasts are taken to be right, and the yields of different periods as independent.';

class CostsFile {
  @Field(kinds.amount) attempt!: number;
  @Field(kinds.amount) holding = 0;
  @Field(kinds.amount) shortage!: number;
  @Field(kinds.amount) excess = 0;
  @Field(kinds.amount) forecast = 0;
}

class OutcomeFile {
  @Field(kinds.fraction) yield!: number;
  @Field(kinds.fraction) probability!: number;
}

class YieldFile {
  @Field(kinds.integer(1, 200)) periods!: number;
  @Field(kinds.integer(0, 200)) stock = 0;
  @Field(kinds.integer(1, 200)) due!: number;
  @Field(kinds.shape(CostsFile)) costs!: CostsFile;
  @Optional(kinds.listOf(kinds.shape(OutcomeFile), 1)) yields?: OutcomeFile[];
  @Optional(kinds.identifier) operation?: string;
  @Optional(kinds.listOf(kinds.integer(0, 200))) forecastPeriods?: number[];
}

export const studyYield: Study = (document, inputs, { seed, progress }) => {
  const file = readModel(YieldFile, document);
  const { periods, costs } = file;
  const model: YieldModel = { ...file, yields: outcomesOf(file, inputs) };
  const wanted = file.forecastPeriods ?? [1, 2, 3, 5, 10];
  const lengths = [...new Set([0, ...wanted, periods].map((one) => Math.min(one, periods)))].sort(
    (a, b) => a - b,
  );
  const exact = lengths.map((length) => exactCost(model, length));
  // Beside a simulated cost, an exact one would show the noise as a saving.
  const isExact = exact.every((cost) => cost !== undefined);
  const rows = lengths.map((length, index) => {
    progress('scoring the forecasts', index / lengths.length);
    const { mean, halfWidth } = isExact
      ? { mean: exact[index]!, halfWidth: null }
      : simulatedCost(model, length, seed);
    return { periods: length, expectedCost: mean, halfWidth };
  });
  const [blind, perfect] = [rows[0]!.expectedCost, rows.at(-1)!.expectedCost];
  const best = bestOf(
    rows,
    (row) => -Number((row.expectedCost + costs.forecast * row.periods).toPrecision(10)),
  );
  const choice =
    best.periods === 0
      ? 'do without a forecast'
      : `forecast the yield ${counted(best.periods, 'period')} ahead`;

  const elaborate = (): Findings => {
    const next = rows[1]!;
    const outcome =
      best.periods === 0
        ? `the expected cost is ${figure(blind)}, and a perfect forecast would save only ${figure(Number((blind - perfect).toFixed(9)))}`
        : `that saves ${figure(blind - best.expectedCost)} of an expected cost of ${figure(blind)}` +
          (next === best
            ? ''
            : `, and ${counted(next.periods, 'period')} alone saves ${percent((blind - next.expectedCost) / (blind - best.expectedCost))} of that`);
    return {
      advice: `${choice}: ${outcome}.`,
      method: `backward induction in each period, scored ${isExact ? 'over every course of the yields' : 'on sampled yields'}`,
      accuracy: isExact ? 'exact' : 'simulated',
      origin: ORIGIN,
      figures: {
        forecastPeriods: best.periods,
        expectedCost: best.expectedCost,
        forecasts: rows.map((row) => ({ ...row, saving: blind - row.expectedCost })),
        yields: model.yields,
      },
      plots: [
        plotOf(
          'periods forecast',
          "expected cost, with the forecast's",
          lengths,
          (length) => rows[lengths.indexOf(length)]!.expectedCost + costs.forecast * length,
          best.periods,
        ),
      ],
    };
  };
  return { choice, elaborate };
};

/** From the log: a good and a bad yield that have the measured mean and standard deviation. */
function outcomesOf({ yields, operation }: YieldFile, inputs: Inputs): Outcome[] {
  const total = sumOf(yields ?? [], ({ probability }) => probability);
  complain(
    !!yields &&
      Math.abs(total - 1) > 1e-3 &&
      `the probabilities of yields add up to ${figure(total)}, not 1`,
  );
  complain(
    !yields &&
      !inputs.log &&
      "yields is missing: give it, or an operation and the plant's log with --plant and --events",
  );
  const given = yields?.map((outcome) => ({
    ...outcome,
    probability: outcome.probability / total,
  }));
  const expected = (valueOf: (share: number) => number): number | undefined =>
    given && sumOf(given, (outcome) => outcome.probability * valueOf(outcome.yield));
  const mean = inputs.take('meanYield', expected(Number), (log) => yieldOf(log, operation).mean);
  const variance = expected((share) => (share - mean) ** 2);
  const deviation = inputs.take(
    'yieldDeviation',
    variance && Math.sqrt(variance),
    (log) => yieldOf(log, operation).deviation,
  );
  if (given) return given;
  const below = Math.min(mean, deviation ** 2 / Math.min(deviation, 1 - mean));
  const above = Math.min(1 - mean, deviation ** 2 / below);
  if (!(above > 0 && below > 0)) return [{ yield: mean, probability: 1 }];
  return [
    { yield: mean - below, probability: above / (above + below) },
    { yield: mean + above, probability: below / (above + below) },
  ];
}
