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

/** Reports a problem in a table of several parts at its part's own line. */
export class LocatedBadRows extends BadRows {
  /** Of the table that is being read. */
  source?: RowSource;

  override addRow(problem: Problem, text: string): void {
    super.addRow(this.source?.locate?.(problem) ?? problem, text);
  }

  override addFault(problem: Problem): void {
    super.addFault(this.source?.locate?.(problem) ?? problem);
  }
}

/** The rows of a folder's tables, wherever they come from. They can be read until `use` ends. */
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

  /** The size in which a table's progress is counted. */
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
