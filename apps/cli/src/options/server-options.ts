import type { Command } from 'commander';
import { numberBetween, setting } from './parsers';

export interface ServerOptions {
  host: string;
  port: number;
  debounceMs: number;
}

export function addServerOptions(command: Command): Command {
  return command
    .addOption(setting('--host <address>', 'address to listen on').default('127.0.0.1'))
    .addOption(
      setting('--port <number>', 'port to listen on; 0 picks a free one')
        .argParser(numberBetween(0, 65_535, true))
        .default(3000),
    )
    .addOption(
      setting('--debounce-ms <number>', 'wait after an event before replanning')
        .argParser(numberBetween(0, 3_600_000, true))
        .default(2000),
    );
}
