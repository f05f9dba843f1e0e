import { BadRows } from './bad-rows';
import type { TableOrigin } from './find-files';
import type { RowSource, TableFile } from './formats/source';
import { openParts, usableParts } from './parts/part-opener';
import type { Problem } from './problems';
import { fetchTables } from './queries/fetch-tables';
import { runFileQuery } from './queries/file-query';
import type { SpooledRows } from './queries/spooled-rows';
import { ScratchFolder } from './scratch-folder';
import type { TableName } from './settings';

/** Reports each problem with the file and line where it occurred, even if the table is joined from several files. */
export class LocatedBadRows extends BadRows {
  /** This is the source of the table that is being read now. */
  source?: RowSource;

  override addRow(problem: Problem, text: string): void {
    super.addRow(this.source?.locate?.(problem) ?? problem, text);
  }

  override addFault(problem: Problem): void {
    super.addFault(this.source?.locate?.(problem) ?? problem);
  }
}

/**
 * Opens a folder's tables, whether they come from files, queries or databases. Their temporary files are deleted when
 * `use` returns, so the rows must be read before then.
 */
export class TableSources {
  private constructor(
    private readonly scratch: ScratchFolder,
    private readonly fetched: Map<TableName, SpooledRows>,
  ) {}

  static async use<Result>(
    origins: Map<TableName, TableOrigin>,
    work: (sources: TableSources) => Promise<Result>,
  ): Promise<Result> {
    const scratch = new ScratchFolder();
    const queries = [...origins].flatMap(([table, origin]) => ('from' in origin ? { table, ...origin } : []));
    try {
      return await work(new TableSources(scratch, await fetchTables(queries, scratch)));
    } finally {
      scratch.remove();
    }
  }

  /** Returns the number of bytes that the progress bar counts for a table. */
  bytesOf(table: TableName, { files }: TableOrigin): number {
    return this.fetched.get(table)?.bytes ?? files.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  async open(
    file: TableFile & { table: TableName },
    origin: TableOrigin,
    badRows: BadRows,
  ): Promise<RowSource> {
    const { scratch } = this;
    if ('inputs' in origin) return runFileQuery(file, origin, scratch, badRows);
    return this.fetched.get(file.table) ?? openParts(file, await usableParts(origin.files, scratch), scratch);
  }
}
