import { win32 } from 'node:path';
import { z } from 'zod';
import { TABLE_NAMES } from '../find-files';
import { badFile, type Problem, quote } from '../problems';
import { parseSettings } from '../read-settings';
import type { TableName } from '../settings';

const names = z.union([z.string(), z.array(z.string())]);
const table = z
  .union([
    names.transform((file) => ({ file })),
    z.looseObject({ file: names.nullish(), sheet: z.string().optional() }),
  ])
  .optional();
const shape = z.looseObject({
  files: z.looseObject({ log: table, follows: table, users: table, actions: table }).default({}),
});

export interface WrittenTable {
  file?: string | string[] | null;
  sheet?: string;
  [key: string]: unknown;
}

/**
 * Holds a dataset.json as the user wrote it, except that each table's entry is an object. Its values are not yet
 * validated.
 */
export interface WrittenSettings {
  files: Partial<Record<TableName, WrittenTable>>;
  [key: string]: unknown;
}

/**
 * Tells whether a path points outside its folder, by the rules of Windows, which cover those of POSIX. Wildcards are
 * safe, because they match only a folder's entries and never `..`.
 */
export const leavesFolder = (name: string): boolean =>
  win32.parse(name).root !== '' || name.includes('\0') || name.split(/[\\/]/).includes('..');

/**
 * Checks the settings of an upload, which may read only the uploaded files and may run no query. Error messages refer
 * to the settings by the name in `source`.
 */
export function confinedSettings(given: unknown, source: string): WrittenSettings {
  const parsed = shape.safeParse(given);
  if (!parsed.success) {
    // The settings are malformed. `parseSettings` is called only because it throws a clearer error than `parsed.error`.
    parseSettings(given, source);
    throw parsed.error;
  }
  const settings: WrittenSettings = parsed.data;
  const problems = TABLE_NAMES.flatMap((name): Problem[] => {
    const own = settings.files[name] ?? {};
    const at = (key: string, cause: string) => ({ file: `${source}, "files.${name}.${key}"`, cause });
    return [
      ...['query', 'from']
        .filter((key) => key in own)
        .map((key) => at(key, `An upload cannot have a "${key}".`)),
      ...[own.file ?? []]
        .flat()
        .filter(leavesFolder)
        .map((file) => at('file', `${quote(file)} is outside the upload.`)),
    ];
  });
  if (problems.length > 0) throw badFile(problems);
  return settings;
}
