import { createWriteStream, statSync } from 'node:fs';
import { copyFile, mkdir, symlink } from 'node:fs/promises';
import { dirname, join, posix, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { BadRows } from '../bad-rows';
import { repeatsHeader, shapeChecker } from '../formats/row-shape';
import { filledWidth, type RowSource, type SourceRow, type TableFile } from '../formats/source';
import { LINE_LIMIT } from '../limits';
import { nameOfList, partitionOf } from '../parts/file-names';
import { inPart } from '../parts/joined-parts';
import type { FoundFile } from '../parts/part-finder';
import { checkGzip, openParts, type UnzippedFile, usableParts } from '../parts/part-opener';
import { FileFault } from '../problems';
import type { ScratchFolder } from '../scratch-folder';
import { type DuckDb, DuckDbFault } from './duckdb';
import { exactJsonType, ExactTypeSurvey } from './exact-types';
import { parquetRelation } from './parquet';
import { sqlColumns, sqlPaths } from './sql-text';

/**
 * These options make DuckDB scan every row and read every object as a struct, so that even a rare key becomes a
 * column.
 */
const GUESS_FROM_ALL =
  'sample_size = -1, maximum_sample_files = -1, field_appearance_threshold = 0, map_inference_threshold = -1';

const hiveOptions = (files: FoundFile[]) =>
  `hive_partitioning = ${files.some(({ name }) => partitionOf(name).length > 0)}, hive_types_autocast = false`;

const nameOf = (files: FoundFile[]) => nameOfList(files.map(({ name }) => name));

/** Returns column names that are unique in SQL, by naming an empty or repeated header after its position. */
function distinctNames(header: string[]): string[] {
  const names = header.slice(0, filledWidth(header)).map((name) => name.trim());
  const isFirst = (name: string, at: number) =>
    names.findIndex((own) => own.toLowerCase() === name.toLowerCase()) === at;
  return names.map((name, at) => (name !== '' && isFirst(name, at) ? name : `column ${at + 1}`));
}

/** Returns a `columns` option that reads JSON without loss, based on the types that DuckDB guesses for the call. */
export async function exactJsonColumns(duckDb: DuckDb, call: string, without?: string): Promise<string> {
  const guessed = (await duckDb.columnsOf(call)).filter(([name]) => name !== without);
  return `columns = ${sqlColumns(guessed.map(([name, type]) => [name, exactJsonType(name, type)]))}`;
}

/**
 * Makes files readable to a query. DuckDB's own guesses would turn `007` into 7 and skip irregular lines, so text and
 * workbooks go through Proxi's readers, and every column gets a type that loses nothing.
 */
export class QueryInput {
  constructor(
    private readonly table: TableFile,
    private readonly duckDb: DuckDb,
    private readonly scratch: ScratchFolder,
    private readonly badRows: BadRows,
  ) {}

  /** Returns the SQL after FROM that reads these files as one table. */
  async relationOf(files: FoundFile[]): Promise<string> {
    const parts = await usableParts(files, this.scratch);
    if (parts.some(({ container }) => container === 'parquet')) return this.parquet(parts);
    if (!parts.every(({ innerName }) => /\.(jsonl?|ndjson)(\.gz)?$/i.test(innerName))) {
      const source = await this.open(parts);
      if (!source.format.startsWith('JSON')) return this.text(source, nameOf(parts));
    }
    return this.json(parts);
  }

  /**
   * DuckDB reads Hive partitions from a file's absolute path, which may include folders above the dataset and loses
   * the partitions of an unzipped file. Such a file is linked to a temporary path that has exactly the right
   * partitions.
   */
  async withPartitionPaths(files: FoundFile[]): Promise<FoundFile[]> {
    // Windows lets only administrators make symbolic links.
    const link = process.platform === 'win32' ? copyFile : symlink;
    const linked: FoundFile[] = [];
    for (const file of files) {
      const isRight = partitionOf(file.path.replaceAll(sep, '/')).join() === partitionOf(file.name).join();
      const steps = file.name.split('/').filter((step) => step !== '..');
      const path = isRight ? file.path : join(this.scratch.newPath(), ...steps);
      if (!isRight) await mkdir(dirname(path), { recursive: true }).then(() => link(file.path, path));
      linked.push({ ...file, path });
    }
    return linked;
  }

  private async parquet(parts: UnzippedFile[]): Promise<string> {
    const readerOf = (paths: string[]) =>
      `read_parquet(${sqlPaths(paths)}, union_by_name = true, ${hiveOptions(parts)})`;
    return parquetRelation(this.duckDb, this.table, await this.withPartitionPaths(parts), readerOf);
  }

  private async json(parts: UnzippedFile[]): Promise<string> {
    const exactly = async (paths: string[]) => {
      const call = `read_json(${sqlPaths(paths)}, records = true, maximum_object_size = ${LINE_LIMIT}, ${hiveOptions(parts)}`;
      return `${call}, ${await exactJsonColumns(this.duckDb, `${call}, ${GUESS_FROM_ALL})`)})`;
    };
    for (const part of parts) await checkGzip(part);
    try {
      const files = await this.withPartitionPaths(parts);
      if (this.table.settings.encoding === undefined) return await exactly(files.map(({ path }) => path));
    } catch (error) {
      if (!(error instanceof DuckDbFault)) throw error;
    }
    // DuckDB takes only clean UTF-8. Proxi's slower reader knows other encodings, and names each bad line.
    const copies: string[] = [];
    for (const part of parts) {
      const folders = posix
        .dirname(part.name)
        .split('/')
        .filter((folder) => folder.includes('='));
      copies.push(await this.copy(await this.open([part]), part.name, ({ text }) => text, folders));
    }
    if (copies.every((path) => statSync(path).size === 0))
      throw new FileFault('It has no rows, so a query cannot know its columns.', { file: nameOf(parts) });
    return exactly(copies);
  }

  private async text(source: RowSource, name: string): Promise<string> {
    const names = distinctNames(source.header);
    const allowsPoint = source.format !== 'text' || this.table.settings.decimalMark !== ',';
    const surveys = names.map((name) => new ExactTypeSurvey(name, allowsPoint));
    let longest = 0;
    const path = await this.copy(source, name, ({ cells }) => {
      let line = '';
      for (let column = 0; column < names.length; column++) {
        const cell = String(cells[column] ?? '');
        if (cell !== '') surveys[column].add(cell);
        line += (column > 0 ? ',' : '') + (/[\s",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
      }
      longest = Math.max(longest, line.length);
      return line;
    });
    const columns = sqlColumns(names.map((name, at) => [name, surveys[at].type]));
    return `read_csv(${sqlPaths([path])}, columns = ${columns}, auto_detect = false, header = false, delim = ',',
      quote = '"', escape = '"', new_line = '\\n', hive_partitioning = false, max_line_size = ${Math.max(2e6, 4 * longest)})`;
  }

  private open(parts: UnzippedFile[]): Promise<RowSource> {
    // The `columns` setting describes the query's result, so it must not apply to the query's input files.
    const settings = { ...this.table.settings, columns: undefined };
    const warn = (message: string) => this.table.warn(`${nameOf(parts)}: ${message}`);
    return openParts({ ...this.table, name: nameOf(parts), settings, warn }, parts, this.scratch);
  }

  /** Writes the good rows to a temporary file, and reports the bad ones. */
  private async copy(
    source: RowSource,
    name: string,
    lineOf: (row: SourceRow) => string,
    folders: string[] = [],
  ) {
    const { badRows } = this;
    const faultOf = shapeChecker(source);
    async function* lines() {
      for await (const rows of source.rows()) {
        let text = '';
        for (const row of rows) {
          const cause = faultOf(row);
          if (cause !== undefined) {
            const problem = { file: name, line: row.line, cause };
            badRows.addRow(source.locate?.(problem) ?? problem, row.text);
          } else if (!repeatsHeader(source, row)) text += `${lineOf(row)}\n`;
        }
        yield text;
      }
    }
    const path = this.scratch.newPath(...folders);
    await pipeline(lines(), createWriteStream(path)).catch((error: unknown) => {
      throw inPart({ name }, error);
    });
    return path;
  }
}
