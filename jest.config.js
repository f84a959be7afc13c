const common = {
  transform: {
    '\\.[jt]s$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: {
            legacyDecorator: true,
            decoratorMetadata: true,
            useDefineForClassFields: false,
          },
        },
      },
    ],
  },
  transformIgnorePatterns: ['/node_modules/', '<rootDir>/dist/'],
  moduleNameMapper: {
    '^@shiftloop/(api|controller|ingest)$': '<rootDir>/apps/$1/src',
    '^@shiftloop/(.+)$': '<rootDir>/libs/$1/src',
    '^@test/(.+)$': '<rootDir>/test/support/$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist/package.json', '<rootDir>/.cache'],
  setupFilesAfterEnv: ['<rootDir>/test/support/each-suite.ts'],
};

const withPostgres = {
  ...common,
  globalSetup: '<rootDir>/test/support/start-postgres.js',
  globalTeardown: '<rootDir>/test/support/stop-postgres.js',
};

module.exports = {
  maxWorkers: 2,
  projects: [
    {
      ...common,
      displayName: 'unit',
      testMatch: ['<rootDir>/(apps|libs)/**/*.spec.ts'],
      // Each use of a global goes through the sandbox, which makes numeric code many times slower.
      sandboxInjectedGlobals: ['Math', 'Infinity'],
    },
    { ...withPostgres, displayName: 'services', testMatch: ['<rootDir>/test/**/*.spec.ts'] },
  ],
};
