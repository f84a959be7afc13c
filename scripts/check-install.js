// Installs Shiftloop outside the checkout, and has its demo serve the dashboard and a plan, and compiles
// and runs a program that uses the library.
// With `git` it installs from this repository's last commit; otherwise from `npm pack`.
const assert = require('node:assert');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} = require('node:fs');
const { createRequire } = require('node:module');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { setTimeout: sleep } = require('node:timers/promises');
const { pathToFileURL } = require('node:url');
const ts = require('typescript');

const ROOT = join(__dirname, '..');
const PATIENCE_MS = 90_000;

/**
 * @param {string} cwd
 * @param {string[]} args
 */
function npm(cwd, ...args) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(config_local_prefix|package|lifecycle)/.test(name),
    ),
  );
  execFileSync('npm', [...args, '--loglevel=error', '--no-audit', '--no-fund'], {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 2],
  });
}

/** @param {string} place */
function install(place) {
  // A package that asks for another Node is an error then, and no mere warning.
  const global = ['install', '--global', '--engine-strict', '--prefix', place];
  if (process.argv[2] === 'git')
    return npm(place, ...global, '--install-links', `git+${pathToFileURL(ROOT).href}`);
  npm(ROOT, 'pack', '--pack-destination', place);
  return npm(place, ...global, join(place, readdirSync(place)[0] ?? ''));
}

/** @param {NodeJS.ReadableStream} log */
async function urlIn(log) {
  let [url, said] = ['', ''];
  for await (const line of createInterface(log)) {
    said += `${line}\n`;
    if ((url = /http:[\d/.:]+/.exec(line)?.[0] ?? '')) break;
  }
  assert(url, `the demo did not start:\n${said}`);
  log.resume();
  return url;
}

/** @param {string} url */
async function checkDemo(url) {
  for (const path of ['/', '/main.js', '/docs', '/docs/swagger-ui-bundle.js'])
    assert.equal((await fetch(url + path)).status, 200, path);
  for (;;) {
    const answer = await fetch(`${url}/v1/plants/gearworks/plans/current`);
    if (answer.ok) return assert.match(await answer.text(), /"status":"optimal".*"type":"produce"/);
    await sleep(200);
  }
}

/**
 * Without Node's types, which a caller need not have.
 * @param {string[]} files
 * @param {object} settings
 */
function compile(files, settings) {
  const common = { strict: true, target: 'es2022', types: [], skipDefaultLibCheck: true };
  const { options, errors } = ts.convertCompilerOptionsFromJson({ ...common, ...settings }, '.');
  const program = ts.createProgram(files, options);
  const faults = [...errors, ...ts.getPreEmitDiagnostics(program)];
  assert(faults.length === 0, ts.formatDiagnostics(faults, ts.createCompilerHost(options)));
  program.emit();
}

/**
 * @param {string} folder It has the package in its node_modules.
 * @param {string} url
 */
function checkLibrary(folder, url) {
  const { resolve } = createRequire(join(folder, 'any.js'));
  for (const path of ['package.json', 'dist/libs/plant/src', 'dist/libs/planning/src/planner'])
    resolve(`shiftloop/${path}`);
  const [plant, events] = ['plant.yaml', 'events.jsonl'].map((name) =>
    readFileSync(resolve(`shiftloop/examples/gearworks/${name}`), 'utf8'),
  );
  writeFileSync(
    join(folder, 'given.ts'),
    Object.entries({ plant, events, url })
      .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`)
      .join(''),
  );
  const sources = ['program.mts', 'program.cts'].map((name) => join(folder, name));
  for (const source of sources) cpSync(join(ROOT, 'test', 'consumer', 'program.mts'), source);
  compile(sources, { module: 'node16', moduleResolution: 'node16' });
  compile(sources, { module: 'preserve', moduleResolution: 'bundler', noEmit: true });
  // A program that does not end by itself runs into the timeout.
  for (const name of ['program.mjs', 'program.cjs']) {
    const said = execFileSync(process.execPath, [name], { cwd: folder, timeout: PATIENCE_MS });
    assert.equal(said.toString(), 'done\n');
  }
}

async function main() {
  const place = mkdtempSync(join(tmpdir(), 'shiftloop-install-'));
  try {
    install(place);
    const args = ['demo', '--port', '0', '--speed', '1'];
    const demo = spawn(join(place, 'bin', 'shiftloop'), args, {
      cwd: place,
      stdio: ['ignore', 'ignore', 'pipe'],
      timeout: 2 * PATIENCE_MS,
    });
    try {
      const url = await urlIn(demo.stderr);
      await checkDemo(url);
      console.log('The installed demo serves the dashboard and plans.');
      checkLibrary(join(place, 'lib'), url);
      console.log('A program type-checks against the library, plans, and calls the demo.');
    } finally {
      if (demo.kill()) await once(demo, 'close');
    }
  } finally {
    rmSync(place, { recursive: true, force: true });
  }
}

void main();
