// `npm run dev` runs this script. It serves, and it rebuilds and restarts Proxi whenever a source changes.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const { build, INPUTS, isBuilt, stampOf } = require('./build.cjs');

// Polling notices what fs.watch misses on Linux, such as a file that an editor or git replaces.
const POLL_MS = 400;

const args = process.argv.slice(2);
const stop = new AbortController();
let server, neo4j;

/** The last user of a home stops its Neo4j, so this process joins the home to keep Neo4j running between servers. */
async function keepNeo4j() {
  const { home = '.proxi' } = parseArgs({ options: { home: { type: 'string' } }, strict: false }).values;
  const { homeHasDatabase, LocalNeo4j } = require('../dist/store/local/local-neo4j');
  if (homeHasDatabase(home)) neo4j ??= await LocalNeo4j.join(home);
}

async function stopServer() {
  if (server?.kill()) await once(server, 'exit');
}

async function restart() {
  if (!isBuilt()) {
    console.error('Building Proxi…');
    await build({ signal: stop.signal });
  }
  // The first server has the home to itself, because a shared home cannot be filled by the fast importer.
  if (server) await keepNeo4j();
  await stopServer();
  const main = join(__dirname, '..', 'dist', 'cli', 'main.js');
  server = spawn(process.execPath, [main, 'serve', ...args], { stdio: 'inherit' });
}

async function develop() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop.abort());
  for (let seen; !stop.signal.aborted; await sleep(POLL_MS)) {
    try {
      const stamp = stampOf(...INPUTS, 'cypher');
      if (stamp === seen) continue;
      seen = stamp;
      await restart();
    } catch (error) {
      if (!stop.signal.aborted) console.error(`error: ${error.message}\nWaiting for the next change.`);
    }
  }
  await stopServer();
  await neo4j?.leave();
}

void develop();
