import { readFileSync } from 'node:fs';
import { packageFile } from '../../../src/runtime/package-files';
import { type Files, readWhole } from '../folders';

const sections = readFileSync(packageFile('docs', 'recipes.md'), 'utf8').split(/^## /m).slice(1);

/** The text of each recipe's dataset.json, by its heading in the manual. */
export const RECIPES = new Map(
  sections.map((text) => [text.split('\n')[0], /^```json\n(.*?)^```/ms.exec(text)![1]]),
);

/** Reads files with a recipe. The log comes sorted, as lines of user, action, time, via and value. */
export async function cook(heading: string, files: Files = {}) {
  const { log, follows, users, actions, warnings, tables } = await readWhole({
    ...files,
    'dataset.json': RECIPES.get(heading)!,
  });
  const rows = log.map((row, at) => [...row, tables.log.value?.[at] ?? null].filter((cell) => cell !== null));
  return { log: rows.map((row) => row.join(' ')).sort(), follows, users, actions, warnings };
}
