// Each file is compiled on its own, which needs no other package's types. `npm run typecheck` checks them.
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join, relative, resolve } = require('node:path');
const ts = require('typescript');
const { BUNDLED } = require('./packages');

const { options, fileNames } = ts.parseJsonConfigFileContent(
  ts.readConfigFile('tsconfig.build.json', ts.sys.readFile).config,
  ts.sys,
  resolve('.'),
);

const resolved = ts.createModuleResolutionCache(resolve('.'), (name) => name, options);

/** Where in dist an alias or a bundled package lies. */
const PLACES = new Map([
  ...Object.entries(options.paths ?? {}).map(([name, [to = '']]) => placed(name, to)),
  ...BUNDLED.map((name) => placed(name, join('vendor', name))),
]);

/**
 * @param {string} name
 * @param {string} folder
 * @returns {[string, string]}
 */
function placed(name, folder) {
  return [name, join('dist', folder, 'index.js')];
}

/**
 * @param {string} file
 * @param {string} text
 */
function write(file, text) {
  const relinked = text.replace(
    /\b(require\(|import\(|from )(["'])([^"'\n]+)\2/g,
    (whole, keyword, quote, name) => {
      const place = PLACES.get(name);
      if (!place) return whole;
      const path = relative(dirname(file), place).replaceAll('\\', '/');
      return `${keyword}${quote}${path.startsWith('.') ? '' : './'}${path}${quote}`;
    },
  );
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, relinked);
}

/** @param {readonly ts.Diagnostic[]} faults */
function requireNone(faults) {
  if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, ts.createCompilerHost({})));
}

/**
 * The project's own files among those that a text imports.
 * @param {string} file
 * @param {string} text
 */
function importsOf(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.flatMap(
      ({ fileName }) =>
        ts.resolveModuleName(fileName, file, options, ts.sys, resolved).resolvedModule ?? [],
    )
    .filter(({ isExternalLibraryImport }) => !isExternalLibraryImport)
    .map(({ resolvedFileName }) => resolve(resolvedFileName));
}

/** Compiles what tsconfig.build.json lists, and what that imports: the benchmarks use test helpers. */
function compile() {
  const files = new Set(fileNames.map((name) => resolve(name)));
  for (const fileName of files) {
    if (!/(?<!\.d)\.ts$/.test(fileName)) continue;
    const text = readFileSync(fileName, 'utf8');
    for (const imported of importsOf(fileName, text)) files.add(imported);
    const target = join('dist', relative('.', fileName)).replace(/\.ts$/, '.js');
    const output = ts.transpileModule(text, {
      fileName,
      compilerOptions: options,
      reportDiagnostics: true,
    });
    requireNone(output.diagnostics ?? []);
    write(target, output.outputText);
    write(`${target}.map`, output.sourceMapText ?? '');
  }
}

/**
 * Writes the declarations of a file, and of those that they refer to.
 * @param {string} entry
 */
function declare(entry) {
  const only = { declaration: true, emitDeclarationOnly: true, noCheck: true, types: [] };
  const program = ts.createProgram([entry], { ...options, ...only });
  const files = new Set([resolve(entry)]);
  for (const file of files) {
    const { diagnostics } = program.emit(program.getSourceFile(file), (target, text) => {
      write(target, text);
      for (const imported of importsOf(file, text)) files.add(imported);
    });
    requireNone(diagnostics);
  }
}

module.exports = { compile, declare };
