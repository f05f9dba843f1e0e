import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LocalNeo4j } from '../../src/store/local/local-neo4j';

/**
 * Gives the run a scratch folder and one Neo4j home. Joining does not start Neo4j, but once a test has,
 * it stays up for the rest. It has one database, which is why the tests run one at a time.
 */
export default async function setUp() {
  const scratch = (process.env.TEST_SCRATCH = mkdtempSync(join(tmpdir(), 'proxi-test-')));
  // The tests must never reach the developer's own database, or run under their settings.
  for (const name of Object.keys(process.env))
    if (/^(NEO4J_|PROXI_(?!CACHE$))/.test(name)) Reflect.deleteProperty(process.env, name);
  const neo4j = await LocalNeo4j.join(join(scratch, 'shared-home'));
  globalThis.tearDown = async () => {
    await neo4j.leave();
    rmSync(scratch, { recursive: true, force: true });
  };
}
