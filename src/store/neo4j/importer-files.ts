import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventCount, propagationCount } from '../../cascades/projection';
import type { Progress } from '../../model/progress';
import { sharedIntegers } from '../../runtime/shared-memory';
import { watchStage } from '../../runtime/stages';
import { giveWay } from '../../runtime/turns';
import type { Catalog } from '../catalog';
import type { ImporterInput } from '../local/importer';
import { THREAD_EVENTS, withSecondThread } from '../second-thread';
import type { Snapshot } from '../snapshot';
import { describeSnapshot, FORMAT } from './dataset-node';
import { NUMBER_FILES, type NumberFilesJob, rowsCovered, writeNumberFiles } from './number-files';
import { charactersIn, entityRows, inBatches } from './rows';

/** The importer makes a new database, so its generation is the first. */
export const IMPORTER_GENERATION = 1;

const CHUNK_CHARACTERS = 100_000;
const DEFAULT_READ_BUFFER = 4 << 20;
// A user's or an action's row takes about as long to make as this many rows of numbers.
const ENTITY_WEIGHT = 50;
const TEXT_LABELS = ['User', 'Action', 'Dataset'];
const FILES = [...TEXT_LABELS.map((label) => ['nodes', label] as const), ...NUMBER_FILES];

type Cell = string | number | null;

// Every text is quoted, which tells an empty one from none.
const csvCell = (cell: Cell) => (typeof cell === 'string' ? `"${cell.replaceAll('"', '""')}"` : (cell ?? ''));
const csv = (rows: Cell[][]) => rows.map((row) => `${row.map(csvCell).join(',')}\n`).join('');

/**
 * Writes the graph as the offline importer's CSV files. Nodes are numbered in
 * the order written (users, actions, the dataset, events), which spares the importer a map of ids.
 * From `threadEvents` events on, a second thread helps.
 */
export async function writeImporterFiles(
  folder: string,
  snapshot: Snapshot,
  progress?: Progress,
  threadEvents = THREAD_EVENTS,
): Promise<ImporterInput> {
  const { user, action, projection, follows } = snapshot;
  const datasetNode = user.order.length + action.order.length;
  const [events, followCount] = [eventCount(projection), follows.followee.length];
  const size = {
    nodes: datasetNode + 1 + events,
    relationships: followCount + 2 * events + propagationCount(projection),
  };

  const descriptors: number[] = [];
  let [longestChunk, entitiesDone] = [0, 0];
  async function writeEntities(descriptor: number, catalog: Catalog, firstNode: number) {
    writeFileSync(descriptor, ':ID,generation:int,key:int,id,name,attributes\n');
    for (const rows of inBatches(entityRows(catalog), charactersIn, () => CHUNK_CHARACTERS)) {
      const chunk = csv(rows.map((row) => [firstNode + catalog.place[row[0]], IMPORTER_GENERATION, ...row]));
      writeFileSync(descriptor, chunk);
      longestChunk = Math.max(longestChunk, chunk.length);
      entitiesDone += rows.length;
      await giveWay();
    }
  }

  try {
    for (const [, label] of FILES) descriptors.push(openSync(join(folder, `${label}.csv`), 'w'));
    const [userFile, actionFile, datasetFile, ...numberFiles] = descriptors;
    const job: NumberFilesJob = {
      projection,
      follows,
      generation: IMPORTER_GENERATION,
      userNode: user.place,
      actionPlace: action.place,
      firstActionNode: user.order.length,
      firstEventNode: datasetNode + 1,
      descriptors: numberFiles,
      counters: sharedIntegers(2),
    };
    const writeHere = async () => {
      await writeEntities(userFile, user, 0);
      await writeEntities(actionFile, action, job.firstActionNode);
      writeFileSync(datasetFile, datasetLines(snapshot, datasetNode));
      await writeNumberFiles(job);
    };
    const allWork = Math.max(1, ENTITY_WEIGHT * datasetNode + followCount + 4 * events);
    const gauge = () => (ENTITY_WEIGHT * entitiesDone + rowsCovered(job)) / allWork;
    await watchStage(progress, 'Preparing the graph', gauge, async () => {
      if (events < threadEvents) await writeHere();
      else await withSecondThread('neo4j/number-files-worker.js', job, writeHere);
    });
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
  const args = [
    '--id-type=actual',
    '--multiline-fields=true',
    // The importer fails on a row that its buffer cannot hold.
    `--read-buffer-size=${Math.max(DEFAULT_READ_BUFFER, 2 * longestChunk)}`,
    '--legacy-style-quoting=false',
    ...FILES.map(([option, label]) => `--${option}=${label}=${label}.csv`),
  ];
  return { args, size };
}

function datasetLines(snapshot: Snapshot, node: number): string {
  const properties = Object.entries({
    product: 'proxi',
    format: FORMAT,
    lastGeneration: IMPORTER_GENERATION,
    ...describeSnapshot(snapshot, IMPORTER_GENERATION),
  });
  const header = properties.map(([key, value]) => (typeof value === 'number' ? `${key}:long` : key));
  return csv([
    [':ID', ...header],
    [node, ...properties.map(([, value]) => value)],
  ]);
}
