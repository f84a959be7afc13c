export abstract class MqttSettings {
  /** `mqtt://`, `mqtts://`, `ws://` or `wss://`, without a user. */
  abstract readonly url: string;
  /** Names the session in which the broker keeps messages while no ingest is connected. */
  abstract readonly clientId: string;
  /** The first levels of Shiftloop's own topics. */
  abstract readonly prefix: string;
  /** Whether actions and dead letters are sent. */
  abstract readonly publishes: boolean;
  abstract readonly username?: string;
  abstract readonly password?: string;
  /** PEM text. */
  abstract readonly tls?: { ca?: string; cert?: string; key?: string };
}
