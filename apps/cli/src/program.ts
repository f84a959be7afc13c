import { Command } from 'commander';
import { analyzeCommand } from './commands/analyze';
import { backtestCommand } from './commands/backtest';
import { backupCommand } from './commands/backup';
import { calibrateCommand } from './commands/calibrate';
import { demoCommand } from './commands/demo';
import { eraseCommand } from './commands/erase';
import { exportCommand } from './commands/export';
import { importCommand } from './commands/import';
import { initCommand } from './commands/init';
import { keysCommand } from './commands/keys';
import { mapCommand } from './commands/map';
import { planCommand } from './commands/plan';
import { promiseCommand } from './commands/promise';
import { rebuildCommand } from './commands/rebuild';
import { replayCommand } from './commands/replay';
import { restoreCommand } from './commands/restore';
import { serveCommand } from './commands/serve';
import { studyCommand } from './commands/study';
import { verifyCommand } from './commands/verify';
import { VERSION } from './package';

export function createProgram(): Command {
  const program = new Command('shiftloop')
    .description("An event-sourced digital twin that plans a factory's next shift")
    .version(VERSION);
  for (const command of [
    initCommand,
    serveCommand,
    demoCommand,
    planCommand,
    promiseCommand,
    importCommand,
    mapCommand,
    exportCommand,
    backupCommand,
    restoreCommand,
    replayCommand,
    backtestCommand,
    calibrateCommand,
    studyCommand,
    analyzeCommand,
    rebuildCommand,
    verifyCommand,
    keysCommand,
    eraseCommand,
  ]) {
    program.addCommand(command());
  }
  return program;
}
