// @ts-check
// This script bundles the page and the explorer into dist/web. It also writes the
// schema's types there, which `tsc -p src/web` needs.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const source = dirname(fileURLToPath(import.meta.url));
const root = join(source, '..', '..');
const out = join(root, 'dist', 'web');
const schemaFile = join(root, 'schema', 'schema.graphql');
const sharedCode = join(root, 'src', 'model');
const stampFile = join(out, 'stamp.json');

/** @param {string} folder */
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .sort();

/**
 * Returns a fingerprint of the build, which changes when a source is edited, a
 * package is installed or an output is deleted.
 */
function stamp() {
  const hash = createHash('sha256');
  const installed = join(root, 'node_modules', '.package-lock.json');
  for (const path of [...filesIn(source), ...filesIn(sharedCode), schemaFile, installed].filter(existsSync)) {
    hash.update(relative(root, path)).update(readFileSync(path));
  }
  const outputs = filesIn(out).filter((path) => path !== stampFile);
  return JSON.stringify({ inputs: hash.digest('hex'), outputs: outputs.map((path) => relative(out, path)) });
}

async function schemaTypes() {
  const { buildSchema, introspectionFromSchema } = await import('graphql');
  const { minifyIntrospection, outputIntrospectionFile } = await import('gql.tada/internal');
  const introspection = introspectionFromSchema(buildSchema(readFileSync(schemaFile, 'utf8')));
  return outputIntrospectionFile(minifyIntrospection(introspection), {
    fileType: '.d.ts',
    shouldPreprocess: true,
  });
}

/**
 * Bundles one entry point by itself, so that the page shares no chunk with the far larger explorer.
 * @param {string} name
 * @param {string} entry
 */
async function bundle(name, entry) {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: { [name]: join(source, entry) },
    outdir: join(out, 'assets'),
    chunkNames: `${name}-[hash]`,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: ['chrome111', 'firefox115', 'safari16.4'],
    minify: true,
    // The JSX options are repeated here, because esbuild ignores tsconfig.json when
    // Proxi is installed inside node_modules.
    jsx: 'automatic',
    jsxImportSource: 'preact',
    write: false,
    logLevel: 'warning',
  });
  return outputFiles;
}

/**
 * @param {string} name
 * @param {string} target
 */
const copy = (name, target = name) => ({
  path: join(out, target),
  contents: readFileSync(join(source, name)),
});

if (!existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== stamp()) {
  const files = [
    ...(await Promise.all([bundle('page', 'main.tsx'), bundle('explorer', 'explorer/main.ts')])).flat(),
    copy('index.html'),
    copy('graphiql.html'),
    copy('icon.svg', 'assets/icon.svg'),
    { path: join(out, 'schema.d.ts'), contents: await schemaTypes() },
  ];
  // The old assets are removed only after bundling has succeeded, so a failed
  // build leaves the last good page in place.
  rmSync(join(out, 'assets'), { recursive: true, force: true });
  mkdirSync(join(out, 'assets'), { recursive: true });
  for (const { path, contents } of files) writeFileSync(path, contents);
  writeFileSync(stampFile, stamp());
}
