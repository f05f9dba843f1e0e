import neo4j from 'neo4j-driver';
import { readDataset } from '../../src/store/import-folder';
import { LocalNeo4j } from '../../src/store/local/local-neo4j';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { Neo4jStore } from '../../src/store/neo4j/neo4j-store';
import { folderOf, homeOfWorker } from './folders';
import { describeWithNeo4j } from './needs-neo4j';
import { refuseInQuickRun } from './quick';

/** Runs Cypher directly, on a connection that Proxi knows nothing of. */
export async function query({ uri, username, password }, text, parameters = {}) {
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), { disableLosslessIntegers: true });
  try {
    const { records, summary } = await driver.executeQuery(text, parameters);
    return { rows: records.map((record) => record.toObject()), summary };
  } finally {
    await driver.close();
  }
}

/** Empties the Neo4j that the test files of this Jest worker share, and returns its address. */
export async function emptyNeo4j() {
  refuseInQuickRun('Neo4j', 'describeWithNeo4j');
  const local = await LocalNeo4j.join(homeOfWorker(process.env.JEST_WORKER_ID));
  const address = await local.start().finally(() => local.leave());
  await query(address, 'MATCH (node) DETACH DELETE node');
  return address;
}

export const storeAt = (address, options = {}) => new Neo4jStore({ start: async () => address }, options);

/** Runs one suite on both stores. The body receives a function that opens an empty store. */
export function describeEachStore(name, body) {
  describe(`${name}, in memory`, () => body(async () => new MemoryStore()));
  describeWithNeo4j(`${name}, in Neo4j`, () => body(async () => storeAt(await emptyNeo4j())));
}

/** Imports a folder, given by its path or as an object that maps file names to their contents. */
export async function importInto(store, files) {
  const folder = typeof files === 'string' ? files : folderOf(files);
  const dataset = await readDataset(folder, { folder, hash: '' });
  await store.replace(dataset.snapshot);
  return dataset;
}
