import 'reflect-metadata';
import { Command } from 'commander';
import { backtestCommand } from './commands/backtest';
import { demoCommand } from './commands/demo';
import { eraseCommand } from './commands/erase';
import { exportCommand } from './commands/export';
import { importCommand } from './commands/import';
import { keysCommand } from './commands/keys';
import { planCommand } from './commands/plan';
import { rebuildCommand } from './commands/rebuild';
import { replayCommand } from './commands/replay';
import { restoreCommand } from './commands/restore';
import { serveCommand } from './commands/serve';
import { studyCommand } from './commands/study';
import { verifyCommand } from './commands/verify';
import { printable } from './output/terminal';
import { VERSION } from './package';

// `shiftloop plan … | head` closes the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('shiftloop')
  .description("An event-sourced digital twin that plans a factory's next shift")
  .version(VERSION);
for (const command of [
  serveCommand,
  demoCommand,
  planCommand,
  importCommand,
  exportCommand,
  restoreCommand,
  replayCommand,
  backtestCommand,
  studyCommand,
  rebuildCommand,
  verifyCommand,
  keysCommand,
  eraseCommand,
]) {
  program.addCommand(command());
}

program.parseAsync().catch((error: Error) => {
  const lines = (process.env.SHIFTLOOP_DEBUG ? (error.stack ?? '') : error.message).split('\n');
  process.stderr.write(`error: ${lines.map(printable).join('\n       ')}\n`);
  process.exitCode = 1;
});
