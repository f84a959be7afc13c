import 'reflect-metadata';
import fc from 'fast-check';

jest.setTimeout(120_000);

// SEED and RUNS explore further; without them every run tries the same cases.
fc.configureGlobal({
  seed: Number(process.env.SEED ?? 20260105),
  numRuns: Number(process.env.RUNS ?? 100),
});
