import { dirname, posix } from 'node:path';
import type { BadRows } from '../bad-rows';
import type { RowSource, TableFile } from '../formats/source';
import type { FoundFile } from '../parts/part-finder';
import { checkGzip } from '../parts/part-opener';
import type { ScratchFolder } from '../scratch-folder';
import { DuckDb } from './duckdb';
import { spoolRelation } from './duckdb-spool';
import { type FileReference, fileReferencesIn } from './file-references';
import { parquetRelation } from './parquet';
import { exactJsonColumns, QueryInput } from './query-input';
import { forbidSessionWords } from './session-words';
import { SpooledRows } from './spooled-rows';
import { sqlPaths } from './sql-text';
import { SyntaxTree } from './syntax-tree';

export interface FileQuery {
  query: string;
  /** Lists the files for each place where the query reads, as `filesOfQuery` found them. */
  inputs: FoundFile[][];
}

/**
 * Returns SQL for a call with options, such as `read_csv('a.csv', skip = 2)`, which must use DuckDB's own reader.
 * Unless the call sets the column types, Proxi adds types that lose nothing.
 */
async function callWithOptions(
  duckDb: DuckDb,
  table: TableFile,
  { node, options }: FileReference,
  files: FoundFile[],
): Promise<string> {
  const { function_name: reader, children } = node.function;
  async function selectFrom(paths: string[]): Promise<string> {
    const tree = await SyntaxTree.parse(duckDb, `FROM ${reader}(${sqlPaths(paths)})`);
    for (const own of tree.nodes) if (own.function_name === reader) own.children.push(...children.slice(1));
    return tree.toSql(duckDb);
  }
  if (reader.includes('parquet'))
    return parquetRelation(duckDb, table, files, async (paths) => `(${await selectFrom(paths)})`);
  for (const file of files) await checkGzip(file);
  const select = await selectFrom(files.map(({ path }) => path));
  const withOption = (option: string) => `(${select.slice(0, -1)}, ${option}))`;
  if (options.includes('columns') || options.includes('all_varchar')) return `(${select})`;
  if (reader.includes('csv')) return withOption('all_varchar = true');
  return withOption(
    await exactJsonColumns(duckDb, `(${select})`, options.includes('filename') ? 'filename' : undefined),
  );
}

/** Rewrites a file reference to read a view instead, keeping the alias that DuckDB would have given the file. */
function redirect({ node, names }: FileReference, view: string): void {
  const alias =
    node.type === 'BASE_TABLE' ? posix.basename(names[0]).split('.')[0] : node.function.function_name;
  const table = { type: 'BASE_TABLE', catalog_name: '', schema_name: '', table_name: view };
  Object.assign(node, table, { alias: node.alias || alias, function: undefined, with_ordinality: undefined });
}

/**
 * Runs a query over a folder's files. Two independent guards keep the query inside the folder: each file reference is
 * replaced by a view of files that were found there, and DuckDB is denied access to all other paths.
 */
export async function runFileQuery(
  table: TableFile,
  { query, inputs }: FileQuery,
  scratch: ScratchFolder,
  badRows: BadRows,
): Promise<RowSource> {
  const resultPath = scratch.newPath();
  const duckDb = await DuckDb.open(scratch.newPath());
  try {
    await duckDb.confineTo(
      dirname(resultPath),
      inputs.flat().map(({ path }) => path),
    );
    const input = new QueryInput(table, duckDb, scratch, badRows);
    const tree = await SyntaxTree.parse(duckDb, query);
    const relations = new Map<string, string>();
    for (const [place, reference] of fileReferencesIn(tree).entries()) {
      const files = inputs[place];
      const key = reference.options.length > 0 ? String(place) : JSON.stringify(files);
      const relation =
        relations.get(key) ??
        (await (reference.options.length > 0
          ? callWithOptions(duckDb, table, reference, await input.withPartitionPaths(files))
          : input.relationOf(files)));
      relations.set(key, relation);
      await duckDb.run(`CREATE VIEW "input ${place}" AS FROM ${relation}`);
      redirect(reference, `input ${place}`);
    }
    await forbidSessionWords(duckDb);
    await duckDb.run(`CREATE VIEW "the result" AS ${await tree.toSql(duckDb)}`);
    const { columns } = await spoolRelation(duckDb, '"the result"', resultPath, table);
    return new SpooledRows('query', resultPath, columns, table.bytes);
  } finally {
    duckDb.close();
  }
}
