// Installs the dependencies when they are missing or older than the lock file. It runs before any of
// them exist, so it uses Node alone.
const problem = require('../src/runtime/node-version.cjs').nodeVersionProblem();
if (problem) {
  console.error(`error: ${problem}`);
  process.exit(1);
}

const { spawnSync } = require('node:child_process');
const { statSync, writeFileSync } = require('node:fs');

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.error('Installing dependencies…');
  const install = spawnSync('npm ci --include=dev --ignore-scripts --loglevel=error', {
    shell: true,
    stdio: 'inherit',
  });
  if (install.status !== 0) process.exit(install.status ?? 1);
}

// `npm start` and `npm run dev` use the shell's exec, because a SIGTERM would otherwise end npm's shell and leave Proxi running.
// Windows has no exec, so it gets a script of that name which runs its arguments.
if (process.platform === 'win32') writeFileSync('node_modules/.bin/exec.cmd', '@%*\r\n');
