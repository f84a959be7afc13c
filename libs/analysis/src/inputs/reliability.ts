import { kinds, Optional } from '@shiftloop/plant';
import type { Exposure } from './exposure';
import { hoursBetweenFailures } from './failures';
import type { Inputs } from './inputs';
import { hoursToRepair } from './repairs';

export class ReliabilityFile {
  @Optional(kinds.positiveAmount) mtbfHours?: number;
  @Optional(kinds.positiveAmount) mttrHours?: number;
}

/** Rates for an hour. */
export interface Reliability {
  failure: number;
  repair: number;
}

/** Of the machines `ids`, which the file calls `name`. */
export function reliabilityOf(
  { mtbfHours, mttrHours }: ReliabilityFile,
  name: string,
  ids: string[],
  exposure: Exposure,
  inputs: Inputs,
): Reliability {
  return {
    failure:
      1 /
      inputs.take(`${name}.mtbfHours`, mtbfHours, (log) =>
        hoursBetweenFailures(log, ids, exposure),
      ),
    repair:
      1 / inputs.take(`${name}.mttrHours`, mttrHours, (log) => hoursToRepair(log, ids, exposure)),
  };
}
