import { requiredRolesIn } from '../columns/column-choice';
import { headerAdvice } from '../columns/header-advice';
import { containerOf, containerStartingWith, readBytes } from '../formats/bytes';
import { openSource } from '../formats/open-source';
import type { RowSource, TableFile } from '../formats/source';
import { checkIsReadable } from '../formats/unreadable-formats';
import { unzipTable } from '../formats/zipped-table';
import { FileFault, MissingColumn, quote } from '../problems';
import { DuckDb } from '../queries/duckdb';
import { openParquet } from '../queries/parquet';
import type { ScratchFolder } from '../scratch-folder';
import { inPart, JoinedParts, type OpenPart } from './joined-parts';
import type { FoundFile } from './part-finder';

/**
 * Describes a file that is ready to read. If it was zipped, `path` is a temporary copy and `innerName` its name in
 * the zip.
 */
export type UnzippedFile = FoundFile & {
  innerName: string;
  container: Awaited<ReturnType<typeof containerOf>>;
};

async function unzipped(file: FoundFile, scratch: ScratchFolder): Promise<UnzippedFile> {
  const container = await containerOf(file.path);
  const inner =
    container === 'zip' && !/\.xls[xm]$/i.test(file.name) ? await unzipTable(file.path, scratch) : null;
  if (!inner) return { ...file, innerName: file.name, container };
  return { ...file, path: inner.path, innerName: inner.name, container: await containerOf(inner.path) };
}

async function checkFormat({ path, container }: UnzippedFile): Promise<void> {
  for await (const start of readBytes(path)) {
    if (container === 'gzip' && containerStartingWith(start))
      throw new FileFault('It is gzipped, and only text can be read that way. Unpack it first.');
    return checkIsReadable(start);
  }
}

async function isBlank({ path }: FoundFile): Promise<boolean> {
  for await (const chunk of readBytes(path)) if (/\S/.test(chunk.toString())) return false;
  return true;
}

/** Unzips the zipped parts, and drops the empty parts that a batch job writes when a worker has no rows. */
export async function usableParts(files: FoundFile[], scratch: ScratchFolder): Promise<UnzippedFile[]> {
  const parts: UnzippedFile[] = [];
  for (const file of files) {
    try {
      const part = await unzipped(file, scratch);
      await checkFormat(part);
      const isParquet = /\.parquet$/i.test(part.innerName);
      const isEmpty = (files.length > 1 || isParquet) && (await isBlank(part));
      // A Parquet file with no rows still has a header and a footer, so an empty file is damaged.
      if (isParquet && (isEmpty || part.container === 'gzip'))
        throw new FileFault(
          isEmpty ? 'The Parquet file is empty.' : 'The Parquet file is gzipped. Unpack it first.',
        );
      if (isParquet) part.container = 'parquet';
      if (!isEmpty) parts.push(part);
    } catch (error) {
      throw inPart(file, error);
    }
  }
  if (parts.length === 0) throw new FileFault('Every part is empty.');
  return parts;
}

/**
 * Refuses parts with no header, as Spark and Hive write them. Each part's first row would otherwise add new columns.
 */
function checkHasHeader([first, ...others]: OpenPart[], table: TableFile): void {
  const { format, header } = first.source;
  if (format !== 'text' || table.settings.query !== undefined || requiredRolesIn(header, table) > 0) return;
  const other = others.find(({ source }) => source.header.join() !== header.join());
  if (!other) return;
  const cause = `Its first line names no known column, and differs from that of ${quote(other.file.name)}.`;
  throw new MissingColumn(`${cause} ${headerAdvice(table, header)}`, { file: first.file.name });
}

/** Opens a table's files, of any one format, as one source of rows. */
export async function openParts(
  table: TableFile,
  files: UnzippedFile[],
  scratch: ScratchFolder,
): Promise<RowSource> {
  const parts: OpenPart[] = [];
  let duckDb: DuckDb | undefined;
  try {
    for (const file of files) {
      const own = { ...table, ...file, name: file.innerName };
      const opening =
        file.container === 'parquet'
          ? openParquet(own, (duckDb ??= await DuckDb.open()), scratch.newPath())
          : openSource(own);
      const source = await opening.catch((error: unknown) => {
        throw inPart(file, error);
      });
      parts.push({ file, source });
    }
  } finally {
    duckDb?.close();
  }
  checkHasHeader(parts, table);
  const [{ file, source }] = parts;
  // A table that is a single named file takes no partition columns from the folders in its path.
  const isWhole = parts.length === 1 && file.name === table.name && table.settings.query === undefined;
  return isWhole ? source : new JoinedParts(parts, table);
}

/** Checks that a gzip file is complete. DuckDB would read a truncated file without an error, and so lose rows. */
export async function checkGzip(file: FoundFile): Promise<void> {
  if ((await containerOf(file.path)) !== 'gzip') return;
  const chunks = readBytes(file.path);
  try {
    while (!(await chunks.next()).done);
  } catch (error) {
    throw inPart(file, error);
  }
}
