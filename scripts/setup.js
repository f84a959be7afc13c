// Installs and builds for development, each only if it is out of date.
const { buildIfStale, ifStale, NPM_CI, run } = require('./steps');

ifStale('node_modules/.installed', ['package-lock.json'], () => {
  console.error('Installing…');
  run(NPM_CI);
});
buildIfStale(console.error);
ifStale('dist/.typed', ['dist/.built'], () => run('node scripts/dashboard-types.js'));
