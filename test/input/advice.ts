import { readDataset } from '../../src/store/import-folder';
import { readFolder } from '../../src/input/read-folder';
import { ProxiError } from '../../src/model/errors';
import { type Files, folderOf, plain } from './folders';

type Json = Record<string, unknown>;

/** Each set of dataset.json lines that a message offers, in order. */
export function adviceIn(message: string): Json[] {
  return [...message.matchAll(/add (\{.*?\}) to dataset\.json/g)].map(
    ([, lines]) => JSON.parse(lines) as Json,
  );
}

/** Adds lines to settings as a person would: objects are joined, and anything else is replaced. */
function merged(settings: unknown, lines: unknown): unknown {
  const isObject = (value: unknown): value is Json => value?.constructor?.name === 'Object';
  if (!isObject(settings) || !isObject(lines)) return lines;
  const added = Object.entries(lines).map(([key, value]) => [key, merged(settings[key], value)]);
  return { ...settings, ...Object.fromEntries(added) };
}

/** The refusal or the warnings of a whole import. */
export async function messagesOf(files: Files): Promise<string[]> {
  try {
    return (await readDataset(folderOf(files), { folder: null, hash: '' })).report.warnings;
  } catch (error) {
    if (error instanceof ProxiError && error.code === 'BAD_FILE') return [error.message];
    throw error;
  }
}

/** The tables of a folder that must import with no warning. */
export async function readQuietly(files: Files) {
  expect(await messagesOf(files)).toEqual([]);
  return plain((await readFolder(folderOf(files))).tables);
}

/** Finds the message with this cause, follows one of its options, and reads the folder, which must then be quiet. */
export async function follow(files: Files, cause: string, option = 0) {
  const messages = await messagesOf(files);
  expect(messages).toContainEqual(expect.stringContaining(cause));
  const lines = adviceIn(messages.find((message) => message.includes(cause))!)[option];
  expect(lines).toBeDefined();
  return readQuietly({ ...files, 'dataset.json': merged(files['dataset.json'], lines) as Json });
}

/** Follows the first message until the folder is quiet. `options` picks the option at each step, by default the first. */
export async function followAll(given: Files, options: number[] = []) {
  const files = { ...given };
  for (let step = 0; step < 4; step++) {
    const [message] = await messagesOf(files);
    const lines = message && adviceIn(message)[options[step] ?? 0];
    if (!lines) break;
    files['dataset.json'] = merged(files['dataset.json'], lines) as Json;
  }
  return readQuietly(files);
}
