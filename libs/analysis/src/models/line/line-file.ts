import { Field, kinds, Optional } from '@shiftloop/plant';
import { FEWEST_PLACES, type Unreliable } from '../../engines/decomposition/two-machines';
import type { Span } from '../../engines/search/lattice';
import { chancesOf, CycleMachineFile } from '../../inputs/cycle-machine';
import type { Inputs } from '../../inputs/inputs';
import { repairHours } from '../../inputs/repairs';
import { BufferFile, buffersInOrder, checkList, complain, readModel, spanOf } from '../model-file';

const MOST_MACHINES = 200;
const USUAL_MAX = 1000;

class MachineFile extends CycleMachineFile {
  @Optional(kinds.positiveAmount) cycleMinutes?: number;
}

class WaitLimitFile {
  @Field(kinds.positiveAmount) minutes!: number;
  @Field(kinds.fraction) probability!: number;
}

class PricedBufferFile extends BufferFile {
  @Field(kinds.amount) spaceCost = 0;
  @Field(kinds.amount) holdingCost = 0;
  @Optional(kinds.shape(WaitLimitFile)) waitLimit?: WaitLimitFile;
}

class LineFile {
  @Field(kinds.positiveAmount) cycleMinutes!: number;
  @Field(kinds.listOf(kinds.shape(MachineFile))) machines!: MachineFile[];
  @Field(kinds.listOf(kinds.shape(PricedBufferFile))) buffers!: PricedBufferFile[];
  @Field(kinds.amount) revenuePerPart = 0;
  @Optional(kinds.amount) targetPerCycle?: number;
  @Optional(kinds.integer(1)) totalPlaces?: number;
}

export interface Machine extends Unreliable {
  id: string;
  /** Its own cycle, in the line's. */
  cycle: number;
  /** In the line's cycles, if the log has them. */
  measuredRepairs?: number[];
}

export type Buffer = PricedBufferFile & Span;

export interface Line extends Omit<LineFile, 'machines' | 'buffers'> {
  machines: Machine[];
  buffers: Buffer[];
}

export function readLine(document: unknown, inputs: Inputs): Line {
  const file = readModel(LineFile, document);
  checkList('machines', file.machines, 2, MOST_MACHINES);
  const buffers = buffersInOrder(file.machines, file.buffers).map((buffer) => ({
    ...buffer,
    ...spanOf(buffer, FEWEST_PLACES, USUAL_MAX),
  }));
  complain(
    buffers.some(({ low, high }) => low < high) &&
      !file.revenuePerPart &&
      !file.targetPerCycle &&
      'give revenuePerPart or targetPerCycle: without either, no buffer is of any use',
  );
  const machines = file.machines.map((machine) => {
    const { id, cycleMinutes = file.cycleMinutes } = machine;
    return {
      id,
      cycle: cycleMinutes / file.cycleMinutes,
      ...chancesOf(machine, cycleMinutes, 'work', inputs),
      measuredRepairs: inputs.isMeasured(`${id}.mttrMinutes`)
        ? repairHours(inputs.log!, [id], 'work').map((hours) => (60 * hours) / file.cycleMinutes)
        : undefined,
    };
  });
  return { ...file, machines, buffers };
}

/** With a hair to spare, since 0.3 / 0.1 is less than 3. */
export function limitInCycles({ cycleMinutes }: Line, { waitLimit }: Buffer): number | undefined {
  return waitLimit && waitLimit.minutes / cycleMinutes + 1e-6;
}
