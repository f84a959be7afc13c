import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '@test/cli';
import { preProcessFile } from 'typescript';
import { dependencies } from '../package.json';
import { FOR_BUILD } from '../scripts/build/packages';

/** The packages that the files of some folders import. */
function packagesIn(folders: string[], pattern: RegExp) {
  const names = folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => pattern.test(file))
      // A method of tables is called require too.
      .map((file) => readFileSync(join(ROOT, folder, file), 'utf8').replaceAll('.require(', '('))
      .flatMap((text) => preProcessFile(text, true, true).importedFiles)
      .flatMap(({ fileName }) => /^(?![.#]|node:)(?:@[^/]+\/)?[^/]+/.exec(fileName) ?? []),
  );
  expect(names.length).toBeGreaterThan(50);
  return [...new Set(names)];
}

// In a checkout these would pass unnoticed, since all packages are there.
it('the shipped code loads only what an install brings', () => {
  const loaded = packagesIn(['dist/apps', 'dist/libs', 'dist/migrations'], /\.js$/);
  expect(loaded.filter((name) => !(name in dependencies))).toEqual([]);
});

it('the build needs only what an install from git fetches for it', () => {
  const needed = packagesIn(['apps/dashboard/src', 'scripts/build'], /(?<!\.spec)\.(js|tsx?)$/);
  expect(needed.filter((name) => !FOR_BUILD.includes(name))).toEqual([]);
});

it('the build has every file that its code requires', () => {
  const missing = readdirSync(join(ROOT, 'dist'), { recursive: true, encoding: 'utf8' })
    .filter((file) => /^(?!vendor|dashboard).*\.js$/.test(file))
    .map((file) => join(ROOT, 'dist', file))
    .flatMap((file) =>
      preProcessFile(readFileSync(file, 'utf8'), true, true)
        .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
        .map(({ fileName }) => join(dirname(file), fileName)),
    )
    .filter((path) => !existsSync(path) && !existsSync(`${path}.js`));
  expect(missing).toEqual([]);
});
