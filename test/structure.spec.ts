import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ROOT } from '@test/cli';
import { preProcessFile } from 'typescript';
import { parse } from 'yaml';

it('no file imports itself, by any chain', () => {
  const importsOf = (file: string) =>
    preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .flatMap(({ fileName }) =>
        ['.ts', '.tsx', '/index.ts'].map(
          (end) => join(dirname(file), fileName.replace(/\.js$/, '')) + end,
        ),
      )
      .filter(existsSync);
  const done = new Set<string>();
  const cycles: string[] = [];
  const visit = (file: string, chain: string[]) => {
    if (chain.includes(file))
      cycles.push(
        [...chain.slice(chain.indexOf(file)), file].map((one) => relative(ROOT, one)).join(' > '),
      );
    else if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...chain, file]);
    done.add(file);
  };
  // The linter keeps the parts in one order, so a cycle could only lie within one of them.
  for (const part of ['apps', 'libs', 'bench'])
    for (const file of readdirSync(join(ROOT, part), { recursive: true, encoding: 'utf8' }))
      if (/\.tsx?$/.test(file)) visit(join(ROOT, part, file), []);
  expect(done.size).toBeGreaterThan(300);
  expect(cycles).toEqual([]);
});

it('docker-compose.yml has no default secret, and opens no port beyond loopback', () => {
  const text = readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8');
  const services = Object.values<any>(parse(text, { merge: true }).services);
  expect(services.flatMap(({ ports = [] }) => ports)).toEqual([
    '127.0.0.1:3000:3000',
    '127.0.0.1:9092:9092',
  ]);
  const secrets = services
    .flatMap(({ environment = {} }) => Object.entries(environment))
    .filter(([name]) => /PASSWORD|DATABASE_URL/.test(name));
  expect(secrets.map(([, value]) => String(value).includes('${POSTGRES_PASSWORD:?'))).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

it('each link in the docs leads to a file, and to a heading in it', () => {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
  const anchorsIn = (file: string) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)]
        .filter(([, path, anchor]) => {
          const file = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
          return !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
    );
  expect(broken).toEqual([]);
});
