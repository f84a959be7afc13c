import type { EventType, LoggedEvent } from '../events/event-types';
import type { Amendable, PlantState } from '../state/plant-state';

/** Changes the state for one event. It returns a reason if the event contradicts the state. */
export type Rule<T extends EventType> = (state: PlantState, event: LoggedEvent<T>) => string | void;

export type Rules<Types extends EventType> = { [T in Types]: Rule<T> };

/** Records a fact under its id, unless it had to wait and a newer statement has come since. */
export function amend<T extends Amendable>(
  facts: Map<string, T>,
  id: string,
  time: number,
  fact: Omit<T, keyof Amendable>,
): void {
  if ((facts.get(id)?.statedAt ?? -Infinity) > time) return;
  facts.set(id, { ...fact, statedAt: time, cancelled: false } as T);
}
