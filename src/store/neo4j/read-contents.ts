import type { Progress } from '../../model/progress';
import { type Catalog, emptyCatalog, type EntityRecord } from '../catalog';
import { CatalogEditor } from '../catalog-editor';
import { type CascadeRow, ProjectionBuilder } from '../projection-builder';
import { type DatasetContents, countEveryone } from '../snapshot';
import type { Neo4jConnection } from './connection';
import { headOf, type StoredDescription } from './dataset-node';
import { isTornRead } from './driver-errors';
import { readFollowGraph } from './read-follows';

const KEYS_PER_QUERY = 5000;

/** Reads a generation into memory. It takes many queries, so changes made meanwhile may show in part. */
export async function readContents(
  connection: Neo4jConnection,
  node: StoredDescription,
  progress?: Progress,
): Promise<DatasetContents> {
  const { generation, userKeys, actionKeys, eventCount } = node;
  const user = await readCatalog(connection, 'users', generation, userKeys, progress);
  const action = await readCatalog(connection, 'actions', generation, actionKeys, progress);
  const { hasValues = false } = headOf(node).settings;
  const builder = new ProjectionBuilder((events) => progress?.('Reading events', events, eventCount));
  await inRanges(actionKeys, async (range) => {
    const from = builder.restart(range.from);
    const parameters = { ...range, from, generation, hasValues, longestList: connection.room.longestList };
    await connection.stream<CascadeRow>('cascades', parameters, (row) => builder.add(row));
  });
  const projection = await builder.finish(actionKeys);
  const follows = await readFollowGraph(connection, node, progress);
  return { user, action, projection, follows, followups: await countEveryone(projection, userKeys) };
}

async function inRanges(keyCount: number, read: (range: { from: number; to: number }) => Promise<void>) {
  for (let from = 0; from < keyCount;) {
    const to = Math.min(keyCount, from + KEYS_PER_QUERY);
    try {
      await read({ from, to });
      from = to;
    } catch (error) {
      if (!isTornRead(error)) throw error;
    }
  }
}

interface EntityRow {
  key: number;
  id: string | null;
  name: string | null;
  attributes: string | null;
}

async function readCatalog(
  connection: Neo4jConnection,
  query: string,
  generation: number,
  keys: number,
  progress?: Progress,
): Promise<Catalog> {
  const editor = new CatalogEditor(emptyCatalog(), keys);
  const onRow = ({ key, id, name, attributes }: EntityRow) => {
    if (id !== null)
      editor.put({ key, id, name, attributes: JSON.parse(attributes ?? '[]') as EntityRecord['attributes'] });
  };
  await inRanges(keys, async (range) => {
    await connection.stream(query, { ...range, generation }, onRow);
    progress?.(`Reading ${query}`, range.to, keys);
  });
  return editor.finish();
}
