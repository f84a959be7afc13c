import type { Broker } from './outbox/channels';

export abstract class StoreSettings {
  /** Those for which actions and dead letters are queued. */
  abstract readonly brokers: Broker[];
  /** Whether what is appended makes controllers plan. A replay plans by itself. */
  abstract readonly live: boolean;
  /** How long after an event a replan is due, so that a burst of events gives one revision. */
  abstract readonly debounceMs: number;
  /** The same after a report of progress, if it is not to be the usual five minutes. */
  abstract readonly reportDebounceMs?: number;
}
