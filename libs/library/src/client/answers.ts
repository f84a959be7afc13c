import type { ActionEvent } from '@shiftloop/plant';

export interface PlantSummary {
  id: string;
  /** The head of its log. */
  position: number;
  /** False if events have come, but no definition yet. */
  defined: boolean;
}

export interface DefinitionReceipt {
  id: string;
  outcome: 'created' | 'changed' | 'unchanged';
  position: number;
}

export interface EventReceipt {
  accepted: number;
  duplicates: number;
  /** Each is kept as a dead letter. `index` counts the events sent from 0. */
  rejected: { index: number; reason: string }[];
  /** The head of the log. */
  position: number;
}

export interface Page<T> {
  items: T[];
  /** Null on the last page. */
  nextCursor: string | null;
}

export interface ActionPage extends Page<ActionEvent> {
  /** The cursor with which to ask for later actions. */
  resumeCursor: string;
}
