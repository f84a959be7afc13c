// Bundles the dashboard into dist/dashboard. It needs the built API, whose OpenAPI document gives the page its types.
const { rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const esbuild = require('esbuild');

const ROOT = join(__dirname, '..');
const SOURCE = join(ROOT, 'apps', 'dashboard', 'src');
const TARGET = join(ROOT, 'dist', 'dashboard');

async function build() {
  const { default: typesOf, astToString } = await import('openapi-typescript');
  const { describeApi } = require(join(ROOT, 'dist', 'apps', 'api', 'src'));
  const document = JSON.stringify(await describeApi());
  writeFileSync(
    join(SOURCE, 'api', 'schema.generated.ts'),
    astToString(await typesOf(document, { defaultNonNullable: false, emptyObjectsUnknown: true })),
  );

  // Chunks are named by their content, so those of earlier builds would pile up.
  rmSync(TARGET, { recursive: true, force: true });
  await esbuild.build({
    entryPoints: ['main.tsx', 'index.html', 'style.css'].map((file) => join(SOURCE, file)),
    outdir: TARGET,
    loader: { '.html': 'copy', '.yaml': 'text', '.jsonl': 'text' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
  });
}

void build();
