// Builds dist, with no packages but those of packages.js.
const { rmSync } = require('node:fs');
const { join } = require('node:path');

process.chdir(join(__dirname, '..', '..'));
const { compile, declare } = require('./compile');
const { bundleDashboard } = require('./dashboard');
const { bundleVendors } = require('./vendor');

async function build() {
  rmSync('dist', { recursive: true, force: true });
  compile();
  declare('libs/library/src/public.ts');
  await Promise.all([bundleVendors(), bundleDashboard()]);
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
