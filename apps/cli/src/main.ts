import 'reflect-metadata';
import { printable } from './output/terminal';
import { createProgram } from './program';

// `shiftloop plan … | head` closes the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

createProgram()
  .parseAsync()
  .catch((error: Error) => {
    const lines = (process.env.SHIFTLOOP_DEBUG ? (error.stack ?? '') : error.message).split('\n');
    process.stderr.write(`error: ${lines.map(printable).join('\n       ')}\n`);
    process.exitCode = 1;
  });
