import { unwatchFile, watchFile } from 'node:fs';
import type { Server } from 'node:https';
import { Logger } from '@nestjs/common';

export interface KeyPair {
  cert: Buffer;
  key: Buffer;
}

export interface TlsSource {
  files: string[];
  /** Throws if the files hold no usable pair. */
  read(): KeyPair;
}

/** Polling, unlike `watch`, follows the links that certbot and Kubernetes swap. */
const POLL_MS = 2000;

/** Gives new connections the pair that the files hold now, for as long as the server listens. */
export function followRenewals(server: Server, source: TlsSource): void {
  const logger = new Logger('TLS');
  const renew = (): void => {
    try {
      server.setSecureContext(source.read());
      logger.log('The certificate was read again');
    } catch (error) {
      logger.warn(`The earlier certificate stays in use: ${(error as Error).message}`);
    }
  };
  for (const file of source.files) {
    watchFile(file, { interval: POLL_MS, persistent: false }, renew);
    server.once('close', () => unwatchFile(file, renew));
  }
}
