import type { Tools } from './engines/tools';
import type { Inputs } from './inputs/inputs';
import type { Plot } from './plot';

/** `exact` is exact for the model, which is never the whole plant. */
export type Accuracy = 'exact' | 'approximate' | 'simulated';

export interface Findings {
  /** One sentence, which need not begin with a capital. */
  advice: string;
  method: string;
  accuracy: Accuracy;
  /** The paper, and what in the model is not from it. */
  origin: string;
  /** The result's own keys. */
  figures: Record<string, unknown>;
  plots: Plot[];
  warnings?: string[];
}

export interface Answer {
  /** What to do, without any figure that follows from it: the same words mean the same advice. */
  choice: string;
  /** The checks, comparisons and plots, which are not needed to see whether the advice changes. */
  elaborate(): Findings;
}

export type Study = (document: unknown, inputs: Inputs, tools: Tools) => Answer;
