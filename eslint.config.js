const { readdirSync } = require('node:fs');
const js = require('@eslint/js');
const globals = require('globals');
const typescript = require('typescript-eslint');

const LIBS = readdirSync(`${__dirname}/libs`);
const LIVE_LIBS = LIBS.filter((lib) => lib !== 'analysis');
const APPS = readdirSync(`${__dirname}/apps`);

/** Imports run one way: apps to libs, and libs to `plant`. Only `cli` imports other apps. */
const MAY_IMPORT = {
  ...Object.fromEntries(LIBS.map((lib) => [`libs/${lib}`, ['plant']])),
  ...Object.fromEntries(APPS.map((app) => [`apps/${app}`, LIVE_LIBS])),
  'libs/plant': [],
  'apps/dashboard': [],
  'libs/simulation': ['plant', 'planning'],
  'libs/library': ['plant', 'planning'],
  'libs/analysis': ['plant', 'planning', 'simulation'],
  'apps/cli': [...LIVE_LIBS, ...APPS],
  'apps/cli/src/analyze': LIBS,
};

const DATABASE = ['typeorm', 'pg'];
const IMPURE = [...DATABASE, '@nestjs/*', 'node:*', '!node:crypto'];
const BARRED_PACKAGES = {
  'libs/plant': IMPURE,
  'libs/mapping': IMPURE,
  'libs/analysis': IMPURE,
  'libs/planning': [...DATABASE, '@nestjs/*'],
  'libs/library': [...DATABASE, '@nestjs/*'],
  'libs/simulation': [...DATABASE, '@nestjs/*'],
};

/** Packages that one part alone may import. */
const OWNERS = { kafkajs: 'libs/kafka', mqtt: 'libs/mqtt' };

/** The planner's road, from the state to a plan. A stage imports only those that it lists. */
const STAGES = {
  solver: [],
  problem: [],
  course: ['problem'],
  program: ['solver', 'problem', 'course'],
  timetable: ['problem', 'course'],
  optimiser: ['solver', 'problem', 'course', 'program', 'timetable'],
  'water-filling': ['problem', 'course', 'timetable'],
  dates: ['problem', 'course', 'timetable'],
  plan: ['problem', 'course', 'dates'],
  checker: [],
};
const READS_THE_STATE = ['problem', 'checker'];

/** @param {string} stage */
function stagePatterns(stage) {
  const barred = readdirSync(`${__dirname}/libs/planning/src`)
    .map((name) => name.replace(/\.ts$/, ''))
    .filter((name) => name !== stage && !STAGES[stage].includes(name));
  return [
    {
      regex: `^(\\.\\./)+(${barred.join('|')})/|^(\\.\\./)+(planner|index)$|^\\.\\.$`,
      message: `${stage} may import: ${STAGES[stage].join(', ') || 'no other stage'}.`,
    },
    ...(READS_THE_STATE.includes(stage)
      ? []
      : [
          {
            group: ['@shiftloop/plant'],
            importNames: ['PlantState', 'PlantDefinition', 'Progress', 'Workload'],
            message: `${stage} knows the plant from the problem alone.`,
          },
        ]),
  ];
}

const importRules = (part, folder = part, morePatterns = []) => ({
  files: [`${folder}/**/*.{ts,tsx}`],
  ignores: ['**/*.spec.ts'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            group: ['@shiftloop/*', ...MAY_IMPORT[part].map((name) => `!@shiftloop/${name}`)],
            message: `${part} may import: ${MAY_IMPORT[part].join(', ') || 'nothing'}.`,
          },
          { regex: '^\\.\\./.*\\bsrc\\b', message: 'Import another part by its @shiftloop name.' },
          ...Object.entries(OWNERS)
            .filter(([, owner]) => owner !== part)
            .map(([name, owner]) => ({
              regex: `^${name}($|[/-])`,
              message: `Only ${owner} imports ${name}.`,
            })),
          ...(BARRED_PACKAGES[part]
            ? [{ group: BARRED_PACKAGES[part], message: `${part} stays free of I/O and Nest.` }]
            : []),
          ...morePatterns,
        ],
      },
    ],
  },
});

const layering = [
  ...Object.keys(MAY_IMPORT).map((part) => importRules(part)),
  ...Object.keys(STAGES).map((stage) =>
    importRules('libs/planning', `libs/planning/src/${stage}`, stagePatterns(stage)),
  ),
];

module.exports = typescript.config(
  { ignores: ['dist', '.cache', 'coverage', '.shiftloop', '**/*.generated.ts'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommended],
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['**/*.spec.ts', 'test/**'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['**/*.spec.ts', 'test/**/*.ts'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  ...layering,
  {
    files: ['libs/{plant,mapping,analysis}/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Time comes in as a value.' },
      ],
    },
  },
);
