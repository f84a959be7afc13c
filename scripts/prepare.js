// npm runs this before it packs, and twice after it has cloned for an install from git.
const fs = require('node:fs');
const { join } = require('node:path');
const { FOR_BUILD } = require('./build/packages');
const { buildIfStale, NPM_CI, run } = require('./steps');

// These would send the inner install to the outer one's place.
const OUTER =
  /^npm_config_(global|location|prefix|global_prefix|local_prefix|install_links|omit|dry_run)$/i;
for (const name of Object.keys(process.env)) if (OUTER.test(name)) delete process.env[name];

/**
 * npm holds a script's output back, so this goes straight to the terminal, over npm's spinner.
 * @param {string} text
 */
function announce(text) {
  try {
    const terminal = process.platform === 'win32' ? '\\\\.\\CONOUT$' : '/dev/tty';
    fs.writeFileSync(terminal, `\rshiftloop: ${text}\n`, { flag: 'r+' });
  } catch {
    console.error(text);
  }
}

/** At the lockfile's versions, but without the tools for tests and lint. */
function installForBuild() {
  const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const ranges = { ...manifest.dependencies, ...manifest.devDependencies };
  const dependencies = Object.fromEntries(FOR_BUILD.map((name) => [name, ranges[name]]));
  const place = join('.cache', 'for-build');
  fs.mkdirSync(place, { recursive: true });
  fs.writeFileSync(join(place, 'package.json'), JSON.stringify({ dependencies }));
  fs.copyFileSync('package-lock.json', join(place, 'package-lock.json'));
  run(`${NPM_CI} --legacy-peer-deps`, place);
  // Whatever is there stays, as after `npm install --omit=dev`.
  const modules = join(place, 'node_modules');
  if (!fs.existsSync('node_modules')) return fs.renameSync(modules, 'node_modules');
  fs.cpSync(modules, 'node_modules', { recursive: true, force: false, verbatimSymlinks: true });
}

if (!FOR_BUILD.every((name) => fs.existsSync(join('node_modules', name)))) {
  announce('Fetching the build tools…');
  installForBuild();
}
if (buildIfStale(announce)) announce('Built. npm does the rest.');
