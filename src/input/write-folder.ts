import { mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { AttributeSetting } from '../model/attribute-setting';
import { optionalCellsAt } from '../model/event-table';
import { formatTime } from '../model/iso-time';
import { ALWAYS, type AttributeColumn, type Entities, type Tables } from '../model/tables';
import type { Conventions } from './conventions';
import { badFile, FileFault, toProblem } from './problems';
import type { DatasetSettings } from './settings';

type WrittenTables = Omit<Tables, 'listedUsers'>;
type WrittenSettings = Pick<
  DatasetSettings,
  'name' | 'generated' | 'undirected' | 'windowSeconds' | 'currency' | 'attributes'
> & {
  conventions?: Conventions;
};

const CHUNK_LENGTH = 2 ** 18;

/** Receives the number of rows in each batch that has been written. */
type OnRows = (count: number) => void;

function* jsonLines(rowCount: number, onRows: OnRows, rowAt: (index: number) => object): Generator<string> {
  for (let index = 0; index < rowCount;) {
    const first = index;
    let chunk = '';
    while (index < rowCount && chunk.length < CHUNK_LENGTH) chunk += `${JSON.stringify(rowAt(index++))}\n`;
    yield chunk;
    onRows(index - first);
  }
}

/**
 * Returns a function that lists an entity's values. The column's entries may be in any order, so they are first
 * chained into a linked list for each entity.
 */
function valuesByEntity(
  { values, entity, value }: AttributeColumn,
  entityCount: number,
): (key: number) => string[] {
  const first = new Int32Array(entityCount).fill(-1);
  const next = new Int32Array(entity.length);
  for (let entry = entity.length - 1; entry >= 0; entry--) {
    next[entry] = first[entity[entry]];
    first[entity[entry]] = entry;
  }
  return (key) => {
    const found = [];
    for (let entry = first[key]; entry >= 0; entry = next[entry]) found.push(values[value[entry]]);
    return found;
  };
}

function entityLines({ ids, names, columns }: Entities, onRows: OnRows): Generator<string> {
  const attributes = [...columns].map(
    ([name, column]) => [name, valuesByEntity(column, ids.length)] as const,
  );
  return jsonLines(ids.length, onRows, (key) => {
    const cells = attributes.map(([name, valuesOf]) => [name, valuesOf(key)] as const);
    // The first row names every attribute, so that an attribute with no values survives the export.
    return {
      id: ids[key],
      name: names[key],
      ...Object.fromEntries(cells.filter(([, { length }]) => length > 0 || key === 0)),
    };
  });
}

function writtenSetting({ kind, ranges, cuts }: AttributeSetting): object {
  if (!cuts) return { kind, ranges };
  return { kind, cuts: kind === 'date' ? cuts.map(formatTime) : cuts };
}

function contentsOf(
  { users, actions, log, follows }: WrittenTables,
  settings: WrittenSettings,
  onShare?: (share: number) => void,
) {
  const rowCount = users.ids.length + actions.ids.length + follows.follower.length + log.user.length;
  let written = 0;
  const onRows = (count: number) => onShare?.((written += count) / rowCount);
  const { name, generated, undirected, windowSeconds, currency, conventions } = settings;
  // dataset.json names the value column on purpose. An older release that does not support values then refuses the
  // export, instead of importing it and silently dropping the amounts.
  const files = log.value
    ? { ...conventions, log: { ...conventions?.log, columns: { value: 'value' } } }
    : conventions;
  const attributes = Object.fromEntries(
    Object.entries(settings.attributes ?? {}).map(([id, setting]) => [id, writtenSetting(setting)]),
  );
  return {
    'dataset.json': `${JSON.stringify({ name, generated, undirected, windowSeconds, currency, verbatim: true, attributes, files }, null, 2)}\n`,
    'users.jsonl': entityLines(users, onRows),
    'actions.jsonl': entityLines(actions, onRows),
    'follows.jsonl': jsonLines(follows.follower.length, onRows, (row) => ({
      follower: users.ids[follows.follower[row]],
      followee: users.ids[follows.followee[row]],
      since: follows.since[row] === ALWAYS ? undefined : formatTime(follows.since[row]),
    })),
    'log.jsonl': jsonLines(log.user.length, onRows, (row) => ({
      user: users.ids[log.user[row]],
      action: actions.ids[log.action[row]],
      time: formatTime(log.time[row]),
      ...optionalCellsAt(log, row, users.ids),
    })),
  };
}

/** Writes the tables as JSON Lines, with settings under which `readFolder` gives back exactly the same. */
export async function writeFolder(
  out: string,
  tables: WrittenTables,
  settings: WrittenSettings,
  onShare?: (share: number) => void,
): Promise<void> {
  try {
    await mkdir(out, { recursive: true });
    if ((await readdir(out)).length > 0)
      throw new FileFault('The folder already has files. Choose a new or empty one.');
    // The log is written last and is renamed only when complete, so an interrupted export cannot be imported.
    const unfinished = join(out, 'unfinished');
    for (const [name, content] of Object.entries(contentsOf(tables, settings, onShare))) {
      await writeFile(unfinished, content, { flush: true });
      await rename(unfinished, join(out, name));
    }
  } catch (error) {
    throw badFile([toProblem(out, error)]);
  }
}
