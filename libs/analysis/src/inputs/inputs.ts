import { InvalidInput } from '@shiftloop/plant';
import type { Measurement } from './measurement';
import type { PlantLog } from './plant-log';

export interface Input {
  name: string;
  value: number;
  source: 'file' | 'log';
  /** These three are null for a value from the file. */
  observations: number | null;
  interval: [number, number] | null;
  basis: string | null;
}

/** The rates of a model: each from its file, or else from the plant's log. */
export class Inputs {
  readonly taken = new Map<string, Input>();
  readonly warnings: string[] = [];

  constructor(readonly log?: PlantLog) {}

  take(name: string, given: number | undefined, measure: (log: PlantLog) => Measurement): number {
    if (!this.taken.has(name))
      this.taken.set(
        name,
        given === undefined
          ? this.measured(name, measure)
          : { name, value: given, source: 'file', observations: null, interval: null, basis: null },
      );
    return this.taken.get(name)!.value;
  }

  isMeasured(name: string): boolean {
    return this.taken.get(name)?.source === 'log';
  }

  /** The inputs that have been taken, but for one value. */
  varied(name: string, value: number): Inputs {
    const copy = new Inputs(this.log);
    for (const input of this.taken.values())
      copy.taken.set(input.name, input.name === name ? { ...input, value } : input);
    return copy;
  }

  private measured(name: string, measure: (log: PlantLog) => Measurement): Input {
    if (!this.log)
      throw new InvalidInput([
        `${name} is missing: give it, or estimate it from a plant's log with --plant and --events`,
      ]);
    try {
      const { value, observations, interval, basis, warnings = [] } = measure(this.log);
      this.warnings.push(...warnings);
      return { name, value, source: 'log', observations, interval, basis };
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      throw new InvalidInput([`${name} is missing and cannot be estimated: ${error.message}`]);
    }
  }
}
