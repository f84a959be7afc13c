// Installs Shiftloop outside the checkout, and has its demo serve the dashboard and a plan.
// With `git` it installs from this repository's last commit; otherwise from `npm pack`.
const assert = require('node:assert');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdtempSync, readdirSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { setTimeout: sleep } = require('node:timers/promises');
const { pathToFileURL } = require('node:url');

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
  const global = ['install', '--global', '--prefix', place];
  if (process.argv[2] === 'git')
    return npm(place, ...global, '--install-links', `git+${pathToFileURL(ROOT).href}`);
  npm(ROOT, 'pack', '--pack-destination', place);
  return npm(place, ...global, join(place, readdirSync(place)[0] ?? ''));
}

/** @param {NodeJS.ReadableStream} log */
async function checkDemo(log) {
  let [url, said] = ['', ''];
  for await (const line of createInterface(log)) {
    said += `${line}\n`;
    if ((url = /http:[\d/.:]+/.exec(line)?.[0] ?? '')) break;
  }
  assert(url, `the demo did not start:\n${said}`);
  log.resume();
  for (const path of ['/', '/main.js', '/docs'])
    assert.equal((await fetch(url + path)).status, 200, path);
  for (;;) {
    const answer = await fetch(`${url}/v1/plants/gearworks/plans/current`);
    if (answer.ok) return assert.match(await answer.text(), /"status":"optimal".*"type":"produce"/);
    await sleep(200);
  }
}

async function main() {
  const place = mkdtempSync(join(tmpdir(), 'shiftloop-install-'));
  try {
    install(place);
    const demo = spawn(join(place, 'bin', 'shiftloop'), ['demo', '--port', '0'], {
      cwd: place,
      stdio: ['ignore', 'ignore', 'pipe'],
      timeout: PATIENCE_MS,
    });
    await checkDemo(demo.stderr).finally(() => demo.kill() && once(demo, 'close'));
    console.log('The installed demo serves the dashboard and plans.');
  } finally {
    rmSync(place, { recursive: true, force: true });
  }
}

void main();
