// The unit suites, but for the few that take most of the time. A new suite joins by itself.
const { projects, ...settings } = require('./jest.config');

/** Each takes more than 6 seconds of CPU. */
const SLOW = [
  'libs/analysis/src/agreement',
  'libs/analysis/src/inputs/inputs',
  'libs/analysis/src/reference-values',
  'libs/analysis/src/refusals',
  'libs/planning/src/batches',
  'libs/planning/src/pins',
  'libs/planning/src/plan/reasons',
  'libs/planning/src/planner',
  'libs/planning/src/program/horizon-model',
  'libs/planning/src/thread/solver-thread',
  'libs/planning/src/timetable/timetable',
  'libs/simulation/src/backtest/backtest',
  'libs/simulation/src/calibration/calibrate',
  'libs/simulation/src/calibration/recovery',
  'libs/simulation/src/simulator/dates-kept',
  'libs/simulation/src/study/findings',
  'libs/tables/src/fuzz',
  'libs/tables/src/import/import-table',
];

module.exports = {
  ...settings,
  ...projects.find(({ displayName }) => displayName === 'unit'),
  testPathIgnorePatterns: SLOW.map((suite) => `<rootDir>/${suite}.spec.ts`),
};
