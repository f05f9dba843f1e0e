import { eventCount, propagationCount } from '../../cascades/projection';
import { ProxiError } from '../../model/errors';
import { neo4jDriver } from '../../runtime/neo4j-driver';
import type { DatasetHead, Snapshot, ImportSource, StoredSettings } from '../snapshot';
import type { RunQuery } from './connection';

// A format is a layout of the stored graph. Format 2 is format 1 with values. Only a dataset that has values is marked
// as format 2, so a release that would drop them refuses that dataset and still opens every other.
export const FORMAT_WITHOUT_VALUES = 1;
export const FORMAT = 2;

/** These properties of the single Dataset node describe the dataset that is in use. */
export interface StoredDescription {
  format: number;
  generation: number;
  stamp: string;
  version: number;
  /** This id comes from the version's Change node, if there is one. */
  changeId?: string | null;
  source: string;
  settings: string;
  userKeys: number;
  actionKeys: number;
  userCount: number;
  actionCount: number;
  followCount: number;
  eventCount: number;
  propagationCount: number;
}

/** These properties of the Dataset node track the generations that are being written or deleted. */
export interface Housekeeping {
  format: number;
  lastGeneration: number;
  /**
   * These numbers identify old or unfinished copies of the dataset in Neo4j (generations) that are still to be deleted.
   */
  leftovers?: number[];
  importing?: number | null;
  importHost?: string | null;
  importPid?: number | null;
  importSeenAt?: number | null;
  importedRows?: number | null;
}

export type DatasetNode = Housekeeping & (StoredDescription | { stamp?: undefined; generation?: undefined });

export async function readDatasetNode(
  run: RunQuery,
  query: 'dataset' | 'locked-dataset',
): Promise<DatasetNode | null> {
  const row = (await run<{ dataset: DatasetNode; changeId: string | null }>(query)).at(0);
  const node = row ? { ...row.dataset, changeId: row.changeId } : null;
  if (node && node.format > FORMAT) {
    throw new ProxiError(
      'STORE_REFUSED',
      `This dataset is stored in format ${node.format}, and this Proxi reads only up to format ${FORMAT}. Upgrade Proxi.`,
    );
  }
  return node;
}

export async function lockDatasetNode(run: RunQuery): Promise<DatasetNode> {
  const node = await readDatasetNode(run, 'locked-dataset');
  if (!node)
    throw new ProxiError(
      'STORE_REFUSED',
      'The database was emptied while Proxi was using it. Import the dataset again.',
    );
  return node;
}

/** Counts the nodes and relationships in the database that do not belong to the dataset in use. */
export async function countUnaccounted(
  run: RunQuery,
  node: Partial<StoredDescription> | null,
): Promise<{ nodes: number; links: number }> {
  const [{ nodes, changes, links }] = await run<Record<'nodes' | 'changes' | 'links', number>>('node-counts');
  const {
    userCount = 0,
    actionCount = 0,
    eventCount = 0,
    followCount = 0,
    propagationCount = 0,
  } = node ?? {};
  return {
    nodes: nodes - +(node !== null) - (node?.stamp ? changes : 0) - userCount - actionCount - eventCount,
    links: links - followCount - 2 * eventCount - propagationCount,
  };
}

/** Returns false if another program has added to the graph or deleted from it. */
export async function matchesItsTotals(
  run: RunQuery,
  node: StoredDescription & Partial<Housekeeping>,
): Promise<boolean> {
  // During an import, or until old data is deleted, Neo4j's counts include other copies of the dataset, so the check is
  // skipped.
  if (node.importing ?? node.leftovers?.length) return true;
  const { nodes, links } = await countUnaccounted(run, node);
  return nodes === 0 && links === 0;
}

export async function updateDatasetNode(
  run: RunQuery,
  update: Partial<StoredDescription & Housekeeping>,
): Promise<void> {
  // The driver would send plain numbers as floats, so they are wrapped as integers.
  const whole = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(whole) : typeof value === 'number' ? neo4jDriver().int(value) : value;
  const properties = Object.fromEntries(Object.entries(update).map(([key, value]) => [key, whole(value)]));
  await run('update-dataset', { properties });
}

export const describeSnapshot = (snapshot: Snapshot, generation: number): StoredDescription => ({
  format: snapshot.settings.hasValues ? FORMAT : FORMAT_WITHOUT_VALUES,
  generation,
  stamp: snapshot.stamp,
  version: snapshot.version,
  source: JSON.stringify(snapshot.source),
  settings: JSON.stringify(snapshot.settings),
  userKeys: snapshot.user.ids.length,
  actionKeys: snapshot.action.ids.length,
  userCount: snapshot.user.order.length,
  actionCount: snapshot.action.order.length,
  followCount: snapshot.follows.followee.length,
  eventCount: eventCount(snapshot.projection),
  propagationCount: propagationCount(snapshot.projection),
});

export const headOf = ({
  stamp,
  version,
  changeId,
  source,
  settings,
  followCount,
}: StoredDescription): DatasetHead => ({
  stamp,
  version,
  changeId,
  source: JSON.parse(source) as ImportSource,
  settings: JSON.parse(settings) as StoredSettings,
  followCount,
});
