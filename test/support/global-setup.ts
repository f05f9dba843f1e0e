import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, isBuilt } from '../../.ci/build.cjs';
import { LocalNeo4j } from '../../src/store/local/local-neo4j';
import { homeOfWorker } from './folders';
import { isQuickRun } from './quick';

export default async function setUp({ maxWorkers }) {
  // Jest loads src, but worker threads, commands and the page run from dist.
  if (!isBuilt()) {
    process.stderr.write('Building Proxi…\n');
    // The compiler's messages go to stderr, because `jest --json` owns stdout.
    await build({ stdio: ['ignore', process.stderr, process.stderr] });
  }

  const scratch = (process.env.TEST_SCRATCH = mkdtempSync(join(tmpdir(), 'proxi-test-')));
  // The tests must never reach the developer's own database, or run under their settings.
  for (const name of Object.keys(process.env))
    if (/^(NEO4J_|PROXI_(?!CACHE$))/.test(name)) Reflect.deleteProperty(process.env, name);

  // A test's Neo4j lives too briefly to profit from Java's optimizing compiler, which takes over a third of its CPU time.
  process.env.JAVA_TOOL_OPTIONS ??= '-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m';

  if (isQuickRun) {
    // A file in place of the cache of Neo4j's jars fails every start, also a command's, with an error that quotes this name.
    process.env.PROXI_CACHE = join(scratch, 'a quick test may not start Neo4j, so use describeWithNeo4j');
    writeFileSync(process.env.PROXI_CACHE, '');
  }

  // Joining a home starts no Neo4j, but it keeps the one that a test starts running until the end.
  const homes = Array.from({ length: maxWorkers }, (_, at) => homeOfWorker(at + 1));
  const servers = await Promise.all(homes.map((home) => LocalNeo4j.join(home)));
  globalThis.tearDown = async () => {
    await Promise.all(servers.map((server) => server.leave()));
    rmSync(scratch, { recursive: true, force: true });
  };
}
