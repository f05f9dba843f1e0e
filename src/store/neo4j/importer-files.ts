import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventCount, propagationCount } from '../../cascades/projection';
import type { Progress } from '../../model/progress';
import { duringStage } from '../../runtime/stages';
import { giveWay } from '../../runtime/turns';
import type { Catalog } from '../catalog';
import type { ImporterInput } from '../local/importer';
import type { Snapshot } from '../snapshot';
import { describeSnapshot } from './dataset-node';
import { type AddLines, IMPORTER_GENERATION, numberFiles } from './number-files';
import { NumberLines } from './number-lines';
import { charactersIn, entityRows, inBatches } from './rows';

export { IMPORTER_GENERATION };

const CHUNK_CHARACTERS = 100_000;
const DEFAULT_READ_BUFFER = 4 << 20;
// For the progress bar, writing one user's or action's row counts as this many rows that hold only numbers.
const ENTITY_WEIGHT = 50;

type Cell = string | number | null;

// Every text is quoted, so that the importer can tell an empty text from a missing one.
const csvCell = (cell: Cell) => (typeof cell === 'string' ? `"${cell.replaceAll('"', '""')}"` : (cell ?? ''));
const csv = (rows: Cell[][]) => rows.map((row) => `${row.map(csvCell).join(',')}\n`).join('');

/**
 * Writes the graph as the offline importer's CSV files. Nodes are numbered in
 * the order written (users, actions, the dataset, events), which spares the importer a map of ids.
 */
export async function writeImporterFiles(
  folder: string,
  snapshot: Snapshot,
  progress?: Progress,
): Promise<ImporterInput> {
  const { user, action, projection, follows } = snapshot;
  const datasetNode = user.order.length + action.order.length;
  const [events, followCount] = [eventCount(projection), follows.followee.length];
  const size = {
    nodes: datasetNode + 1 + events,
    relationships: followCount + 2 * events + propagationCount(projection),
  };

  let [longestChunk, workDone] = [0, 0];
  function* entityChunks(catalog: Catalog, firstNode: number) {
    yield ':ID,generation:int,key:int,id,name,attributes\n';
    for (const rows of inBatches(entityRows(catalog), charactersIn, () => CHUNK_CHARACTERS)) {
      const chunk = csv(rows.map((row) => [firstNode + catalog.place[row[0]], IMPORTER_GENERATION, ...row]));
      longestChunk = Math.max(longestChunk, chunk.length);
      workDone += ENTITY_WEIGHT * rows.length;
      yield chunk;
    }
  }
  function* numberChunks(header: string, addLines: AddLines) {
    const lines = new NumberLines();
    yield `${header}\n`;
    for (const covered of addLines(lines)) {
      workDone += covered;
      longestChunk = Math.max(longestChunk, 2 * lines.longestList);
      yield lines.take();
    }
  }
  const files: (readonly [option: string, label: string, chunks: Iterable<string | Buffer>])[] = [
    ['nodes', 'User', entityChunks(user, 0)],
    ['nodes', 'Action', entityChunks(action, user.order.length)],
    ['nodes', 'Dataset', [datasetLines(snapshot, datasetNode)]],
    ...numberFiles(snapshot).map(
      ([option, label, ...file]) => [option, label, numberChunks(...file)] as const,
    ),
  ];

  // The progress total counts each event four times, because four of the CSV files are each written by scanning all
  // events.
  const allWork = Math.max(1, ENTITY_WEIGHT * datasetNode + followCount + 4 * events);
  await duringStage(progress, 'Preparing the graph', async (onShare) => {
    // All files are opened at once, so that none is created later in a folder that Ctrl-C has begun to delete.
    const descriptors: number[] = [];
    try {
      for (const [, label] of files) descriptors.push(openSync(join(folder, `${label}.csv`), 'w'));
      for (const [place, [, , chunks]] of files.entries()) {
        for (const chunk of chunks) {
          writeFileSync(descriptors[place], chunk);
          onShare(workDone / allWork);
          await giveWay();
        }
      }
    } finally {
      for (const descriptor of descriptors) closeSync(descriptor);
    }
  });
  const args = [
    '--id-type=actual',
    '--multiline-fields=true',
    // The importer fails on a row that its buffer cannot hold.
    `--read-buffer-size=${Math.max(DEFAULT_READ_BUFFER, 2 * longestChunk)}`,
    '--legacy-style-quoting=false',
    ...files.map(([option, label]) => `--${option}=${label}=${label}.csv`),
  ];
  return { args, size };
}

function datasetLines(snapshot: Snapshot, node: number): string {
  const properties = Object.entries({
    product: 'proxi',
    lastGeneration: IMPORTER_GENERATION,
    ...describeSnapshot(snapshot, IMPORTER_GENERATION),
  });
  const header = properties.map(([key, value]) => (typeof value === 'number' ? `${key}:long` : key));
  return csv([
    [':ID', ...header],
    [node, ...properties.map(([, value]) => value)],
  ]);
}
