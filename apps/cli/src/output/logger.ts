import type { LoggerService } from '@nestjs/common';
import { printable } from './terminal';

export const LOG_FORMATS = ['text', 'json'] as const;
export type LogFormat = (typeof LOG_FORMATS)[number];

/** Nest's own account of starting up, which tells users nothing. */
const FRAMEWORK = new Set([
  'NestFactory',
  'InstanceLoader',
  'RoutesResolver',
  'RouterExplorer',
  'NestApplication',
]);

/** Text, or text with fields that only JSON shows. */
type Entry = string | { message: string };

/** One line for each message, on stderr, so that stdout holds only results. */
export class StderrLogger implements LoggerService {
  constructor(private readonly format: LogFormat = 'text') {}

  log(entry: Entry, ...rest: unknown[]): void {
    if (!FRAMEWORK.has(rest.at(-1) as string)) this.write('info', entry, rest);
  }

  warn(entry: Entry, ...rest: unknown[]): void {
    this.write('warn', entry, rest);
  }

  error(entry: Entry, ...rest: unknown[]): void {
    this.write('error', entry, rest);
  }

  private write(level: string, entry: Entry, rest: unknown[]): void {
    const [time, context] = [new Date().toISOString(), String(rest.at(-1))];
    const fields = typeof entry === 'object' ? entry : { message: entry };
    const message = String(fields.message);
    const line =
      this.format === 'json'
        ? JSON.stringify({
            time,
            level,
            context,
            ...(entry instanceof Error ? {} : fields),
            message,
          })
        : `${time} ${level.padEnd(5)} [${context}] ${message.split('\n').map(printable).join('\n  ')}`;
    process.stderr.write(`${line}\n`);
  }
}
