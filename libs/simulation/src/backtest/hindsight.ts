import { type Bounds, hindsightBounds, PastRecord } from '@shiftloop/planning';
import { Fold, initialState, PlantDefinition, type PlantState } from '@shiftloop/plant';
import { simulated } from '../scenarios/scenario';
import type { Script } from '../scenarios/script';

export interface Past {
  plant: PlantDefinition;
  script: Script;
}

/** What no plan could have beaten, or why that is not known. */
export type Hindsight = Bounds | { bound: null; because: string };

/** Plays a script with nobody at work, and lets the planner's bound see each period as it really was. */
export async function hindsightOf({ plant, script }: Past): Promise<Hindsight> {
  const { periods, events } = script;
  if (events.some(({ type, time }) => type === 'plant.defined' && time > periods[0]!.from))
    return { bound: null, because: 'the plant is redefined within the log' };

  // With reported shipping and no reports, nothing leaves, so stock shows all that has come.
  const idle = (file: PlantDefinition): PlantDefinition => ({
    ...file,
    actuals: 'reported',
    shipping: 'reported',
  });
  const fold = new Fold(initialState(simulated(plant)));
  let next = 0;
  const playUpTo = (time: number): PlantState => {
    for (; (events[next]?.time ?? Infinity) <= time; next++)
      fold.add({ ...events[next]!, position: next + 1 });
    return fold.advanceTo(time);
  };
  const { state } = fold;
  playUpTo(periods[0]!.from);
  state.definition = idle(state.definition);

  const record = new PastRecord(state);
  for (const period of periods) {
    record.noteHolders(playUpTo(period.from));
    record.closePeriod(playUpTo(period.to - 1));
  }
  const bounds = await hindsightBounds(record.finish());
  return bounds ?? { bound: null, because: 'its program was not solved in ten minutes' };
}
