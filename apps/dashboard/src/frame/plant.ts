import { type ComponentChildren, createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Schema } from '../api/client';
import { type Resource, useResource } from '../api/use-resource';
import type { PlantTime } from '../text/plant-time';

/** What every view and form knows. */
export interface Plant {
  id: string;
  /** The past moment on show, if any. */
  at?: string;
  version: number;
  overview: Schema['Overview'];
  definition: Schema['PlantDefinition'];
  workers: Schema['Presence'][];
  time: PlantTime;
  nameOf: (worker: string) => string;
  /** Shows a dialog, or with nothing closes it. */
  open: (dialog?: ComponentChildren) => void;
}

export type AsOf = { params: { path: { id: string }; query: { at?: string } } };

export const PlantContext = createContext<Plant | undefined>(undefined);

export function usePlant(): Plant {
  return useContext(PlantContext)!;
}

/** A projection of the moment on show, kept up to date. */
export function useProjection<T>(load: (asOf: AsOf) => Promise<T>, subject = ''): Resource<T> {
  const { id, at, version } = usePlant();
  return useResource(
    () => load({ params: { path: { id }, query: { at } } }),
    `${at} ${subject}`,
    version,
  );
}
