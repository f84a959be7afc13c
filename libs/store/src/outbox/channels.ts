/** The outbox has a queue for each stream and broker, so that an outage of one holds up no other. */
export const CHANNELS = {
  kafka: { actions: 'actions', deadLetters: 'deadLetters' },
  mqtt: { actions: 'mqttActions', deadLetters: 'mqttDeadLetters' },
} as const;

export type Broker = keyof typeof CHANNELS;
export type Stream = keyof (typeof CHANNELS)[Broker];
export type Channel = (typeof CHANNELS)[Broker][Stream];

export function channelsOf(stream: Stream): Channel[] {
  return Object.values(CHANNELS).map((channels) => channels[stream]);
}
