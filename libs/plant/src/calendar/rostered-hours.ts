import { addTo, ensure, keyOf, sumOf } from '../collections';
import type { PlantDefinition } from '../definition/plant-definition';
import type { WorkPattern } from '../definition/workforce-definition';
import { hoursIn } from '../time/intervals';
import type { Period } from './calendar';
import { isRostered } from './roster';

/** Regular hours in a run of periods. People with the same pattern share one answer. */
export class RosteredHours {
  private readonly byPattern = new Map<string, number[]>();
  private readonly shiftHours = new Map<number, number>();

  constructor(
    private readonly plant: PlantDefinition,
    private readonly periods: Period[],
  ) {
    for (const period of periods) addTo(this.shiftHours, period.shiftEnd, hoursIn([period]));
  }

  of(pattern: WorkPattern): number[] {
    const { crew, shifts, hoursPerShift = Infinity } = pattern;
    return ensure(
      this.byPattern,
      keyOf(crew, hoursPerShift, shifts?.length, ...(shifts ?? [])),
      () =>
        this.periods.map((period) =>
          isRostered(this.plant, pattern, period)
            ? hoursIn([period]) * Math.min(1, hoursPerShift / this.shiftHours.get(period.shiftEnd)!)
            : 0,
        ),
    );
  }

  meanOf(pattern: WorkPattern): number {
    return sumOf(this.of(pattern), Number) / this.periods.length;
  }
}
