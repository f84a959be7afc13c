const { cpSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const esbuild = require('esbuild');
const { BUNDLED } = require('./packages');

const TARGET = join('dist', 'vendor');
const SWAGGER_UI =
  /^(swagger-ui(\.css|-bundle\.js|-standalone-preset\.js)|favicon.*)$|LICENSE|NOTICE/;

async function bundleVendors() {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { metafile } = await esbuild.build({
    entryPoints: BUNDLED.map((name) => ({ in: require.resolve(name), out: `${name}/index` })),
    outdir: TARGET,
    bundle: true,
    platform: 'node',
    target: 'node20',
    keepNames: true,
    metafile: true,
    logLevel: 'error',
    // Swagger's mapped types use class-transformer only where it is installed.
    external: [...Object.keys(dependencies), 'class-transformer'],
  });
  // ECharts comes with ZRender compiled in.
  const sources = [...Object.keys(metafile.inputs), 'node_modules/zrender'];
  writeFileSync(join(TARGET, 'LICENSES.txt'), licencesOf(sources));

  const ui = dirname(require.resolve('swagger-ui-dist/package.json'));
  for (const file of readdirSync(ui).filter((name) => SWAGGER_UI.test(name)))
    cpSync(join(ui, file), join(TARGET, 'swagger-ui', file));
}

/** @param {string[]} files */
function licencesOf(files) {
  const folders = files.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(folders)]
    .sort()
    .flatMap((folder) => {
      const { name, version, license } = JSON.parse(read(folder, 'package.json'));
      const notices = readdirSync(folder, { withFileTypes: true }).filter(
        (entry) => entry.isFile() && /^(licen[cs]e|notice)/i.test(entry.name),
      );
      return [`# ${name} ${version} (${license})`, ...notices.map((one) => read(folder, one.name))];
    })
    .join('\n\n');
}

/** @param {string[]} path */
function read(...path) {
  return readFileSync(join(...path), 'utf8');
}

module.exports = { bundleVendors };
