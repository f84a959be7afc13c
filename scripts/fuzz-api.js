// Runs Schemathesis against the OpenAPI document of a server that it starts on loopback. No answer may be a 5xx.
const { execFileSync, spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { createInterface } = require('node:readline');

process.chdir(join(__dirname, '..'));
const TOOLS = join(process.cwd(), '.cache', 'schemathesis');

/**
 * @param {string} url
 * @param {string} directory
 */
async function fuzz(url, directory) {
  const plant = `${url}/v1/plants/gearworks`;
  await fetch(plant, { method: 'PUT', body: readFileSync('examples/gearworks/plant.yaml') });
  await fetch(`${plant}/events`, {
    method: 'POST',
    body: `${readFileSync('examples/gearworks/events.jsonl', 'utf8')}\n{}`,
  });
  await fetch(`${plant}/plans`, { method: 'POST' });
  // Without real ids, nearly every request would end at a 404.
  writeFileSync(
    join(directory, 'real.toml'),
    '[parameters]\n"path.id" = "gearworks"\n"path.plan" = "current"\n"path.worker" = "A1"\n"path.letter" = "1"\n',
  );
  const common = [
    'run',
    `${url}/docs/openapi.json`,
    '--checks',
    'not_a_server_error,response_schema_conformance',
    '--exclude-path-regex',
    '/stream$',
    '--seed',
    process.env.SEED ?? '1',
    '--max-examples',
    process.env.RUNS ?? '50',
    '--phases',
    'coverage,fuzzing',
    '--request-timeout',
    '120',
    '--suppress-health-check',
    'all',
  ];
  for (const options of [[], ['--config-file', 'real.toml']]) {
    const { status } = spawnSync(join(TOOLS, 'bin', 'schemathesis'), [...options, ...common], {
      cwd: directory,
      stdio: 'inherit',
    });
    if (status !== 0) process.exitCode = 1;
  }
}

async function main() {
  if (!existsSync(TOOLS)) {
    execFileSync('python3', ['-m', 'venv', TOOLS]);
    execFileSync(join(TOOLS, 'bin', 'pip'), ['install', '-q', 'schemathesis>=4,<5'], {
      stdio: 'inherit',
    });
  }
  const directory = mkdtempSync(join(tmpdir(), 'shiftloop-fuzz-'));
  const args = ['bin/shiftloop.js', 'serve', '--port', '0', '--data-dir', directory];
  const server = spawn(process.execPath, args, { env: { PATH: process.env.PATH } });
  try {
    const log = createInterface(server.stderr).on(
      'line',
      (line) => line.includes('"error"') && console.error(line),
    );
    const [first] = await once(log, 'line');
    await fuzz(/http:[\d/.:]+/.exec(first)?.[0] ?? '', directory);
  } finally {
    if (server.kill()) await once(server, 'close');
    rmSync(directory, { recursive: true, force: true });
  }
}

void main();
