import { peakMegabytes } from './isolated';

// Loaded with --require into a command under test.
process.on('exit', () => process.stderr.write(`\npeak megabytes ${peakMegabytes()}\n`));
