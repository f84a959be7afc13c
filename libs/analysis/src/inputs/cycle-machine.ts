import { Field, InvalidInput, kinds, Optional } from '@shiftloop/plant';
import type { Unreliable } from '../engines/decomposition/two-machines';
import { counted, figure } from '../wording';
import type { Exposure } from './exposure';
import { hoursBetweenFailures } from './failures';
import type { Inputs } from './inputs';
import { converted } from './measurement';
import { hoursToRepair } from './repairs';

export class CycleMachineFile {
  @Field(kinds.identifier) id!: string;
  @Optional(kinds.positiveAmount) mtbfMinutes?: number;
  @Optional(kinds.positiveAmount) mttrMinutes?: number;
}

/** A machine's chances of failure and repair in one of its cycles. */
export function chancesOf(
  { id, mtbfMinutes, mttrMinutes }: CycleMachineFile,
  cycleMinutes: number,
  exposure: Exposure,
  inputs: Inputs,
): Unreliable {
  const inMinutes = (hours: number): number => 60 * hours;
  const mtbf = inputs.take(`${id}.mtbfMinutes`, mtbfMinutes, (log) =>
    converted(hoursBetweenFailures(log, [id], exposure), inMinutes),
  );
  const mttr = inputs.take(`${id}.mttrMinutes`, mttrMinutes, (log) =>
    converted(hoursToRepair(log, [id], exposure, cycleMinutes / 60), inMinutes),
  );
  const cycle = `a cycle of ${counted(cycleMinutes, 'minute')}`;
  if (mtbf <= cycleMinutes)
    throw new InvalidInput([
      `${id}.mtbfMinutes is ${figure(mtbf)}, but must be more than ${cycle}`,
    ]);
  if (mttr < cycleMinutes)
    throw new InvalidInput([`${id}.mttrMinutes is ${figure(mttr)}, but must be at least ${cycle}`]);
  return { failure: cycleMinutes / mtbf, repair: cycleMinutes / mttr };
}
