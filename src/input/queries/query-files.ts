import { realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { hasTableExtension, inAnyCase, stemOf } from '../parts/file-names';
import type { FoundFile, PartFinder } from '../parts/part-finder';
import { FileFault, quote } from '../problems';
import { DuckDb } from './duckdb';
import { fileReferencesIn } from './file-references';
import { SyntaxTree } from './syntax-tree';

function leaves(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] === '..' || isAbsolute(way);
}

async function filesInside(finder: PartFinder, names: string[]): Promise<FoundFile[]> {
  const outside = (name: string) =>
    new FileFault(`${quote(name)} is outside the folder, where a query cannot read.`);
  const { folder } = finder;
  const away = names.find((name) => /^\w+:\/\/|^~\//.test(name) || leaves(folder, resolve(folder, name)));
  if (away !== undefined) throw outside(away.replace(/\/\/.*@/, '//'));
  // A query may say FROM log for log.csv, provided that no other entry of the folder has that name.
  const withExtension = (name: string) => {
    const fitting = finder.names.filter(
      (own) => hasTableExtension(own) && stemOf(own) === name.toLowerCase(),
    );
    return fitting.length === 1 && inAnyCase(finder.names, name) === undefined ? fitting[0] : name;
  };
  const files = await finder.filesOf(names.map(withExtension));
  const linked = files.find(({ path }) => leaves(realpathSync(folder), realpathSync(path)));
  if (linked) throw outside(linked.name);
  return files;
}

/**
 * Returns a list of files for each file name or pattern in a query, in the order of `fileReferencesIn`. The query is
 * allowed to open only these files.
 */
export async function filesOfQuery(query: string, finder: PartFinder): Promise<FoundFile[][]> {
  const duckDb = await DuckDb.open();
  const tree = await SyntaxTree.parse(duckDb, query).finally(() => duckDb.close());
  const files: FoundFile[][] = [];
  for (const { names } of fileReferencesIn(tree)) files.push(await filesInside(finder, names));
  return files;
}
