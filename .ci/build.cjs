// Keeps dist in step with the sources, for `npm start`, `npm run dev` and the tests.
const { spawn } = require('node:child_process');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const ROOT = join(__dirname, '..');
const INPUTS = ['src', 'schema', 'package.json', 'tsconfig.json', 'node_modules/.package-lock.json'];
// The suffix keeps this file out of the package and out of the stamp of dist.
const STAMP = join(ROOT, 'dist', 'built.tsbuildinfo');

/** Hashes the names, sizes and change times of files and folders. Asking the compilers what changed takes seconds. */
function stampOf(...paths) {
  const hash = createHash('sha256');
  for (const top of paths.map((path) => join(ROOT, path)).filter(existsSync)) {
    const inside = statSync(top).isDirectory() ? readdirSync(top, { recursive: true }) : [''];
    for (const name of inside.filter((name) => !name.endsWith('.tsbuildinfo')).sort()) {
      // An editor's temporary file may be gone by now.
      const stats = statSync(join(top, name), { throwIfNoEntry: false });
      if (stats?.isFile()) hash.update(`${name} ${stats.size} ${stats.ctimeMs}\n`);
    }
  }
  return hash.digest('hex');
}

const isBuilt = () =>
  existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stampOf(...INPUTS) + stampOf('dist');

/** tsc keeps the output of a source that was renamed or deleted, and a worker that is started by its path would still run it. */
function removeOrphanedOutput() {
  for (const name of readdirSync(join(ROOT, 'dist'), { recursive: true })) {
    const isFromTsc = name.endsWith('.js') && !/^(web|bench)[\\/]/.test(name);
    const sources = [name, name.replace(/js$/, 'ts')].map((source) => join(ROOT, 'src', source));
    if (isFromTsc && !sources.some(existsSync)) rmSync(join(ROOT, 'dist', name));
  }
}

async function build({ signal, stdio = 'inherit' } = {}) {
  // The stamp is taken before the build, so that a file edited during the build triggers another one.
  const inputs = stampOf(...INPUTS);
  const child = spawn('npm run --silent build', { cwd: ROOT, shell: true, stdio, signal });
  const [code] = await once(child, 'exit');
  if (code !== 0) throw new Error('Proxi could not be built.');
  removeOrphanedOutput();
  writeFileSync(STAMP, inputs + stampOf('dist'));
}

module.exports = { build, INPUTS, isBuilt, stampOf };
