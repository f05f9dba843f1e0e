// Keeps dist in step with the sources, for `npm start`, `npm run dev` and the tests.
const { spawn } = require('node:child_process');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const { existsSync, readdirSync, readFileSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const ROOT = join(__dirname, '..');
const INPUTS = ['src', 'schema', 'package.json', 'tsconfig.json', 'node_modules/.package-lock.json'];
// The suffix keeps this file out of the package and out of the stamp of dist.
const STAMP = join(ROOT, 'dist', 'built.tsbuildinfo');

/** Hashes the names, sizes and change times of files and folders. That is quicker than starting the compilers. */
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

async function build({ signal, stdio = 'inherit' } = {}) {
  // The stamp is taken before the build, so that a file edited during the build triggers another one.
  const inputs = stampOf(...INPUTS);
  const child = spawn('npm run --silent compile', { cwd: ROOT, shell: true, stdio, signal });
  const [code] = await once(child, 'exit');
  if (code !== 0) throw new Error('Proxi could not be built.');
  writeFileSync(STAMP, inputs + stampOf('dist'));
}

module.exports = { build, INPUTS, isBuilt, stampOf };
