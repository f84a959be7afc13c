import type { LoggerService } from '@nestjs/common';
import { printable } from './terminal';

/** Nest's own account of starting up, which tells users nothing. */
const FRAMEWORK = new Set([
  'NestFactory',
  'InstanceLoader',
  'RoutesResolver',
  'RouterExplorer',
  'NestApplication',
]);

/** One line for each message, on stderr, so that stdout holds only results. */
export class StderrLogger implements LoggerService {
  log(message: unknown, ...rest: unknown[]): void {
    if (!FRAMEWORK.has(rest.at(-1) as string)) this.write('info', message, rest);
  }

  warn(message: unknown, ...rest: unknown[]): void {
    this.write('warn', message, rest);
  }

  error(message: unknown, ...rest: unknown[]): void {
    this.write('error', message, rest);
  }

  private write(level: string, message: unknown, rest: unknown[]): void {
    const lines = String(message).split('\n').map(printable);
    process.stderr.write(
      `${new Date().toISOString()} ${level.padEnd(5)} [${String(rest.at(-1))}] ${lines.join('\n  ')}\n`,
    );
  }
}
