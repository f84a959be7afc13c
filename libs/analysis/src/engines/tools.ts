import type { Highs } from 'highs';

/** Told often what is being done, and what share of it is behind, or that a `long` silence follows. */
export type Progress = (doing: string, share?: number | 'long') => void;

/** All that a study takes from outside. */
export interface Tools {
  seed: number;
  highs: Highs;
  progress: Progress;
}
