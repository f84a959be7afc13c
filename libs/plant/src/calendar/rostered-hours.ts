import { addTo, ensure, sumOf } from '../collections';
import type { PlantDefinition } from '../definition/plant-definition';
import type { WorkPattern } from '../definition/workforce-definition';
import { hoursIn } from '../time/intervals';
import type { Period } from './calendar';
import { dutyOf } from './roster';
import { patternKey, UsualHours } from './working-time';

/** Regular hours in a run of periods. People with the same pattern share one answer. */
export class RosteredHours {
  private readonly byPattern = new Map<string, number[]>();
  private readonly usual: UsualHours;

  constructor(
    private readonly plant: PlantDefinition,
    private readonly periods: Period[],
  ) {
    this.usual = new UsualHours(plant);
  }

  of(pattern: WorkPattern): number[] {
    return ensure(this.byPattern, patternKey(pattern), () => {
      const onDuty = this.periods.map((period) => hoursIn(dutyOf(this.plant, pattern, period)));
      const inShift = new Map<number, number>();
      this.periods.forEach(({ shiftEnd }, index) => addTo(inShift, shiftEnd, onDuty[index]!));
      return this.periods.map(
        (period, index) =>
          onDuty[index]! &&
          onDuty[index] *
            Math.min(1, this.usual.limitIn(pattern, period) / inShift.get(period.shiftEnd)!),
      );
    });
  }

  meanOf(pattern: WorkPattern): number {
    return sumOf(this.of(pattern), Number) / this.periods.length;
  }
}
