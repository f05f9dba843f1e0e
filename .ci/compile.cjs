// Compiles the changed sources of the server into dist. Each file is compiled alone and without a type check,
// which gives the same JavaScript as tsc in a fraction of the time.
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

const ROOT = join(__dirname, '..');
const [SOURCES, DIST, CONFIG] = ['src', 'dist', 'tsconfig.json'].map((name) => join(ROOT, name));
// This file holds a hash of each source with its output. The suffix keeps the file out of the package.
const HASHES = join(DIST, 'compiled.tsbuildinfo');

const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');
const outputOf = (name) => join(DIST, name.replace(/\.ts$/, '.js'));
const compiler = require('typescript/package.json').version + read(CONFIG);

const codeIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter(
    // The page and the benchmark have builds of their own, and an editor's lock file starts with a dot.
    (name) => /\.(ts|c?js)$/.test(name) && !/^(web|bench)[\\/]|\.d\.ts$|(^|[\\/])\./.test(name),
  );

const hashOf = (source, output) =>
  createHash('sha256')
    .update(compiler + source + output)
    .digest('hex');

function compile(name, source) {
  // TypeScript is slow to load, so a run that has nothing to compile does not load it.
  const ts = require('typescript');
  const { config } = ts.parseConfigFileTextToJson(CONFIG, read(CONFIG));
  const { outputText, diagnostics } = ts.transpileModule(source, {
    fileName: join(SOURCES, name),
    compilerOptions: ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT).options,
    reportDiagnostics: true,
  });
  if (diagnostics.length === 0) return outputText;
  process.stderr.write(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  process.exit(1);
}

const names = codeIn(SOURCES);
const previous = new Set(read(HASHES).split('\n'));
const hashes = names.map((name) => {
  const source = read(join(SOURCES, name));
  const hash = hashOf(source, read(outputOf(name)));
  if (previous.has(hash)) return hash;
  const output = compile(name, source);
  mkdirSync(dirname(outputOf(name)), { recursive: true });
  writeFileSync(outputOf(name), output);
  return hashOf(source, output);
});
writeFileSync(HASHES, hashes.join('\n'));

// A worker is started by its path, so it could still run the output of a source that was renamed or deleted.
const outputs = new Set(names.map(outputOf));
for (const name of codeIn(DIST)) if (!outputs.has(join(DIST, name))) rmSync(join(DIST, name));
