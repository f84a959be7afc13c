const { join } = require('node:path');
const esbuild = require('esbuild');

const SOURCE = join('apps', 'dashboard', 'src');

async function bundleDashboard() {
  await esbuild.build({
    entryPoints: ['main.tsx', 'index.html', 'style.css'].map((file) => join(SOURCE, file)),
    outdir: join('dist', 'dashboard'),
    loader: { '.html': 'copy', '.yaml': 'text', '.jsonl': 'text' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
  });
}

module.exports = { bundleDashboard };
