export const SASL_MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

export interface RegistrySettings {
  /** It may hold a user and a password. */
  url: string;
}

export abstract class KafkaSettings {
  abstract readonly brokers: string[];
  abstract readonly group: string;
  abstract readonly topics: { inputs: string[]; actions: string; deadLetters: string };
  abstract readonly registry?: RegistrySettings;
  /** PEM text. An empty object means TLS with the system's authorities. */
  abstract readonly tls?: { ca?: string; cert?: string; key?: string };
  abstract readonly sasl?: {
    mechanism: (typeof SASL_MECHANISMS)[number];
    username: string;
    password: string;
  };
}

export const DEFAULT_TOPICS: KafkaSettings['topics'] = {
  inputs: ['absences', 'breakdowns', 'demand', 'certifications', 'production'].map(
    (name) => `shiftloop.${name}`,
  ),
  actions: 'shiftloop.actions',
  deadLetters: 'shiftloop.dead-letters',
};
