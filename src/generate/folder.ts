import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify/sync';
import { ProxiError } from '../model/errors';
import type { Progress } from '../model/progress';
import { duringStage } from '../runtime/stages';
import type { GeneratedNetwork, PlantedNiche, GeneratedRow, GeneratedTable } from './network';

/** This counts what was written, and lists the audiences that were planted for Proxi to find. */
export interface GeneratedCounts {
  users: number;
  actions: number;
  follows: number;
  events: number;
  niches: PlantedNiche[];
}

type Format = (rows: GeneratedRow[]) => string;

const ROWS_PER_CHUNK = 2000;

const quoted: Format = (rows) => stringify(rows);
// The follows and the log hold only ids, times and amounts. Such cells never need quotes, so they are simply joined
// with commas, which is faster than the CSV library.
const bare: Format = (rows) => rows.map((row) => `${row.join(',')}\n`).join('');

/** Writes a network into a new or empty folder. `build` runs only once the folder is accepted. */
export async function writeGeneratedFolder(
  out: string,
  build: (onShare: (share: number) => void) => GeneratedNetwork,
  progress?: Progress,
): Promise<GeneratedCounts> {
  try {
    await mkdir(out, { recursive: true });
    if ((await readdir(out)).length > 0) {
      throw new ProxiError('BAD_USER_INPUT', `${out} already holds files. Name a new or empty folder.`);
    }
    const network = await duringStage(progress, 'Drawing the network', (onShare) =>
      Promise.resolve(build(onShare)),
    );
    return await duringStage(progress, 'Writing the tables', (onShare) =>
      writeNetwork(out, network, onShare),
    );
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    throw new ProxiError('BAD_FILE', `Cannot write a folder at ${out}: ${message}`, { cause: error });
  }
}

async function writeNetwork(
  out: string,
  network: GeneratedNetwork,
  onShare: (share: number) => void,
): Promise<GeneratedCounts> {
  const { name, currency, truth, niches, expectedRows } = network;
  const writeJson = (file: string, value: object) =>
    writeFile(join(out, file), `${JSON.stringify(value, null, 2)}\n`);
  let written = 0;
  const onChunk = () => onShare((written += ROWS_PER_CHUNK) / expectedRows);
  const write = async (table: 'users' | 'actions' | 'follows' | 'fees' | 'log', format: Format) =>
    network[table] ? writeTable(join(out, `${table}.csv`), network[table], format, onChunk) : 0;

  await writeJson('dataset.json', { name: `${name} (generated)`, generated: true, currency });
  if (truth) await writeJson('truth.json', truth);
  await write('fees', quoted);
  const users = await write('users', quoted);
  const actions = await write('actions', quoted);
  const follows = await write('follows', bare);
  const logRows = await write('log', bare);
  return { users, actions, follows, events: network.eventCount ?? logRows, niches };
}

async function writeTable(
  path: string,
  { columns, rows }: GeneratedTable,
  format: Format,
  onChunk: () => void,
): Promise<number> {
  let count = 0;
  function* chunks() {
    let chunk: GeneratedRow[] = [columns];
    for (const row of rows) {
      count++;
      if (chunk.push(row) < ROWS_PER_CHUNK) continue;
      yield format(chunk);
      onChunk();
      chunk = [];
    }
    yield format(chunk);
  }
  // The file gets its name only when it is whole, so that an interrupted run leaves no short table to be imported.
  await pipeline(chunks, createWriteStream(`${path}.part`));
  await rename(`${path}.part`, path);
  return count;
}
