import type { PlantState } from './plant-state';

/** Raise it whenever the shape of the state or a rule of the fold changes: old snapshots lapse. */
export const STATE_VERSION = 3;

// No id can be this key, because ids never contain NUL.
const MAP = '\0map';

export function serializeState(state: PlantState): string {
  return JSON.stringify(state, (_key, value: unknown) =>
    value instanceof Map ? { [MAP]: [...value] } : value,
  );
}

export function deserializeState(text: string): PlantState {
  return JSON.parse(text, (_key, value: unknown) => {
    const isMap = typeof value === 'object' && value !== null && MAP in value;
    return isMap ? new Map(value[MAP] as [string, unknown][]) : value;
  }) as PlantState;
}
