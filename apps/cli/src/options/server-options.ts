import type { AccessSettings, TlsSource } from '@shiftloop/api';
import { type Command, InvalidArgumentError } from 'commander';
import { readKeyPair } from '../input/read-key-pair';
import { LOG_FORMATS, type LogFormat } from '../output/logger';
import { list, numberBetween, setting } from './parsers';

export interface ServerOptions extends AccessSettings {
  port: number;
  tls?: TlsSource;
  debounceMs: number;
  logFormat?: LogFormat;
}

export function addServerOptions(command: Command, { debounceMs = 2000 } = {}): Command {
  return command
    .addOption(
      setting('--host <address>', 'address to listen on; beyond loopback it takes keys').default(
        '127.0.0.1',
      ),
    )
    .addOption(
      setting('--port <number>', 'port to listen on; 0 picks a free one')
        .argParser(numberBetween(0, 65_535, true))
        .default(3000),
    )
    .addOption(setting('--tls-cert <file>', 'PEM file of the certificate and its chain, for HTTPS'))
    .addOption(setting('--tls-key <file>', "PEM file of that certificate's key"))
    .addOption(
      setting('--allow-forwarded [enabled]', 'while there are no keys, answer a local proxy too')
        .argParser(trueOrFalse)
        .preset('true'),
    )
    .addOption(
      setting('--debounce-ms <number>', 'wait after an event before replanning')
        .argParser(numberBetween(0, 3_600_000, true))
        .default(debounceMs),
    )
    .addOption(
      setting('--cors-origins <list>', 'web origins whose pages may call the API')
        .argParser(origins)
        .default([], 'none'),
    )
    .addOption(
      setting('--rate-limit <number>', 'requests in a second, for each key')
        .argParser(numberBetween(1, 1_000_000, true))
        .default(1000),
    )
    .addOption(
      setting('--log-format <format>', 'default: text on a terminal, else json').choices(
        LOG_FORMATS,
      ),
    )
    .hook('preAction', () => void command.setOptionValue('tls', tlsOf(command.opts())));
}

function tlsOf({ tlsCert, tlsKey }: { tlsCert?: string; tlsKey?: string }): TlsSource | undefined {
  if (!tlsCert && !tlsKey) return undefined;
  if (!tlsCert || !tlsKey) throw new Error('--tls-cert and --tls-key go together');
  const source = { files: [tlsCert, tlsKey], read: () => readKeyPair(tlsCert, tlsKey) };
  // Bad files are reported before a database is started.
  source.read();
  return source;
}

/** A plain switch would be turned on by any value of its variable, even `false`. */
function trueOrFalse(text: string): boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  throw new InvalidArgumentError('It must be true or false.');
}

function origins(text: string): string[] {
  if (list(text).every((origin) => URL.canParse(origin) && new URL(origin).origin === origin))
    return list(text);
  throw new InvalidArgumentError('Each must be like https://mes.example.com, with no path.');
}
