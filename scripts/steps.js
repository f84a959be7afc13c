// The steps from a clone to dist. They run before anything is installed.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { existsSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

process.chdir(join(__dirname, '..'));

const NPM_CI = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';

/** @param {string} directory */
function sourcesIn(directory) {
  return readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .filter(
      (file) =>
        /\.(js|tsx?|html|css|yaml|jsonl)$/.test(file) && !/\.(spec|generated)\.ts$/.test(file),
    )
    .map((file) => join(directory, file))
    .sort();
}

/**
 * @param {string} command
 * @param {string} [cwd]
 */
function run(command, cwd) {
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2], cwd });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} stamp A file that holds the digest of the inputs as of the last run.
 * @param {string[]} inputs
 * @param {() => void} step
 * @returns {boolean} Whether the step ran.
 */
function ifStale(stamp, inputs, step) {
  const hash = createHash('sha256');
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return false;
  step();
  writeFileSync(stamp, digest);
  return true;
}

/** @param {(text: string) => void} announce */
function buildIfStale(announce) {
  // The dashboard bundles some of the examples.
  const folders = ['apps', 'libs', 'migrations', 'bench', 'examples', 'scripts/build'];
  const inputs = ['package-lock.json', 'tsconfig.json', ...folders.flatMap(sourcesIn)];
  return ifStale('dist/.built', inputs, () => {
    announce('Building…');
    run('node scripts/build/main.js');
  });
}

module.exports = { buildIfStale, ifStale, NPM_CI, run };
