// npm runs this before it packs, and after it has cloned for an install from git. A global install
// leaves the build tools out, so they are installed here if they are missing.
const { execSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');

process.chdir(join(__dirname, '..'));

// These would send the inner install to the outer one's place.
const OUTER =
  /^npm_config_(global|location|prefix|global_prefix|local_prefix|install_links|omit|dry_run)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER.test(name)));
const hasTools = existsSync(join('node_modules', '@nestjs', 'cli'));
execSync(`node scripts/setup.js${hasTools ? ' --build-only' : ''}`, {
  env,
  stdio: ['ignore', 2, 2],
});
