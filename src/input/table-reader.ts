import { isPlaceholder } from '../model/values';
import { fileLines } from './advice';
import type { BadRows } from './bad-rows';
import { type ColumnChoice, columnLabel } from './columns/column-choice';
import { FLOAT_ID, withoutPoint } from './columns/float-ids';
import { findRoles } from './columns/roles';
import { filledText, TableSample } from './columns/sample';
import { rolesOf } from './columns/usual-names';
import { decodeCells } from './double-encoding';
import { repeatsHeader, widthFault } from './formats/row-shape';
import { type OnBytes, type SourceRow, type RowSource, filledWidth, type TableFile } from './formats/source';
import { CELL_LIMIT, LONG_CELL } from './limits';
import { BadRow, FileFault } from './problems';
import type { FileReport } from './report';
import type { TextNumbering } from './text-numbering';

// A survey is a pass over a table before the real read. Most surveys stop early, but some read the whole file, so
// each gets this share of the remaining progress bar.
const SURVEY_SHARE = 1 / 3;

/** Reads one table: it finds the role of each column, checks each row against the header and fills in the report. */
export class TableReader {
  readonly report: FileReport;
  readonly choice: ColumnChoice;
  /** Tells for each column whether its ids are written as floats, such as `11.0`. */
  private readonly hasFloatIds: boolean[];
  private readonly width: number;
  private readonly fewestCells: number;
  private shortest = Infinity;
  private longest?: { line: number; cells: number };
  private swallowsRows = false;
  /** Counts the table's bytes that the progress bar already shows as done. */
  private progress = 0;

  private constructor(
    readonly file: TableFile,
    readonly source: RowSource,
    readonly sample: TableSample,
    private readonly badRows: BadRows,
    private readonly onBytes: OnBytes,
  ) {
    const { header, format, headerLine } = source;
    this.width = format.startsWith('JSON') ? header.length : filledWidth(header);
    this.hasFloatIds = header.map(() => false);
    this.choice = findRoles(source, file, this.sample);
    // People often omit the comma before an empty last `via` or `since`, so such a row may be one cell short. Any other
    // short row is bad, because its cells may have slipped into the wrong columns.
    const last = this.width - 1;
    const mayEndEarly = [...this.columnsOf('via'), ...this.columnsOf('since')].includes(last);
    this.fewestCells = format !== 'text' ? 0 : mayEndEarly ? last : this.width;
    const roles = rolesOf(file.table).map(({ name }) => ({
      role: name,
      columns: this.columnsOf(name).map(this.label),
    }));
    this.report = {
      table: file.table,
      file: file.name,
      format: [],
      headerLine,
      rows: 0,
      merged: 0,
      skipped: 0,
      repeatedHeaders: 0,
      roles: roles.filter(({ columns }) => columns.length > 0),
      attributes: [],
      ignoredColumns: this.otherColumns().map(this.label),
    };
  }

  static async open(
    file: TableFile,
    source: RowSource,
    badRows: BadRows,
    onBytes: OnBytes,
  ): Promise<TableReader> {
    return new TableReader(file, source, await TableSample.of(source), badRows, onBytes);
  }

  readonly label = (column: number): string => columnLabel(this.source.header, column);

  columnsOf(role: string): number[] {
    return this.choice.roles[role] ?? [];
  }

  /** Returns the columns that have no role. */
  otherColumns(): number[] {
    const used = Object.values(this.choice.roles).flat();
    return Array.from({ length: this.width }, (_, column) => column).filter(
      (column) => !used.includes(column),
    );
  }

  /**
   * Returns the columns that have no role and that dataset.json does not list under `ignore`, which are those worth a
   * warning. Proxi's own exports need no warnings, so they have none.
   */
  unusedColumns(): number[] {
    return this.file.settings.verbatim ? [] : this.otherColumns().filter(this.choice.isFree);
  }

  isIgnored(column: number): boolean {
    return this.choice.ignored.includes(column);
  }

  /**
   * Finds the columns in which every id is written like `11.0`, and makes later reads return such an id as `11`. A
   * column is left alone if one of its ids is already known with the `.0`.
   */
  async findFloatIds(columns: number[], known: TextNumbering): Promise<void> {
    const fits = (id: string) => id === '' || (FLOAT_ID.test(id) && !known.knows(id));
    let left = columns.filter(
      (column) => !this.file.settings.verbatim && this.sample.textsIn(column).every(fits),
    );
    if (left.length > 0 && !this.sample.isWhole) {
      await this.survey(
        ({ cells }) => (left = left.filter((column) => fits(filledText(cells[column])))).length === 0,
      );
    }
    for (const column of left) this.hasFloatIds[column] = true;
  }

  /** Returns the text of a cell. A cell that holds a list makes the row bad. */
  text({ cells }: SourceRow, column: number | undefined): string | undefined {
    if (column === undefined) return undefined;
    const cell = cells[column];
    if (typeof cell === 'object')
      throw new BadRow('It is a list, where one value belongs.', this.label(column));
    return cell;
  }

  /** Returns the id from the first of the columns that has one, or '' if none has. */
  optionalId(row: SourceRow, columns: number[]): string {
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      const id = this.text(row, column);
      if (!id || (column !== columns[columns.length - 1] && isPlaceholder(id))) continue;
      if (!id.isWellFormed()) throw new BadRow('The id is not valid Unicode.', this.label(column));
      return this.hasFloatIds[column] && FLOAT_ID.test(id) ? withoutPoint(id) : id;
    }
    return '';
  }

  id(row: SourceRow, columns: number[]): string {
    const id = this.optionalId(row, columns);
    if (id === '') throw new BadRow('The id is empty.', columns.map(this.label).at(0));
    return id;
  }

  /**
   * Visits the rows before the real read, until `visit` returns true. Bad rows are skipped, since `read` reports
   * them.
   */
  async survey(visit: (row: SourceRow) => boolean): Promise<void> {
    for await (const rows of this.rows(SURVEY_SHARE)) {
      for (const row of rows) {
        try {
          this.checkShape(row);
          if (!repeatsHeader(this.source, row) && visit(row)) return;
        } catch (error) {
          if (!(error instanceof BadRow)) throw error;
        }
      }
    }
  }

  /** Visits each row. `visit` must keep nothing of a row for which it throws `BadRow`. */
  async read(visit: (row: SourceRow) => void): Promise<void> {
    const { report, file } = this;
    for await (const rows of this.rows(1)) {
      for (const row of rows) {
        try {
          this.checkShape(row);
          if (repeatsHeader(this.source, row)) {
            report.repeatedHeaders++;
            continue;
          }
          visit(row);
          report.rows++;
          if (this.source.delimiter !== undefined) this.checkSplitting(row, this.source.delimiter);
        } catch (error) {
          if (!(error instanceof BadRow)) throw error;
          report.skipped++;
          this.badRows.addRow(
            { file: file.name, line: row.line, column: error.column, cause: error.message },
            row.text,
          );
        }
      }
    }
    report.format = [this.source.format, ...this.source.details()];
    if (report.rows === 0 && report.skipped > 0 && this.badRows.skipped > 0) {
      throw new FileFault(
        'Every row is bad, so there is nothing to go on with. The file of bad rows says why.',
      );
    }
    if (this.longest && this.longest.cells > this.shortest) {
      file.warn(
        `Line ${this.longest.line} has more cells than the header and other rows. Check it for an unquoted delimiter.`,
      );
    }
    if (report.rows === 0 && !file.settings.verbatim) file.warn('It has no rows.');
  }

  /** Makes one pass over the file, which the progress bar counts as this share of the work that is left. */
  private async *rows(share: number): AsyncGenerator<SourceRow[]> {
    const before = this.progress;
    const { bytes, settings } = this.file;
    const scale = (share * (bytes - before)) / Math.max(1, bytes);
    const onBytes = (read: number) =>
      this.onBytes((this.progress = Math.floor(before + scale * Math.min(read, bytes))));
    for await (const rows of this.source.rows(onBytes)) {
      if (settings.doubleEncoded) rows.forEach(decodeCells);
      yield rows;
    }
  }

  private checkShape({ cells, text, line, fault }: SourceRow): void {
    if (text.length > CELL_LIMIT) {
      const column = cells.findIndex((cell) => [cell ?? []].flat().some(({ length }) => length > CELL_LIMIT));
      if (column >= 0) throw new FileFault(LONG_CELL, { line, column: this.label(column) });
    }
    const cause = fault ?? widthFault(cells, this.fewestCells, this.width);
    if (cause !== undefined) throw new BadRow(cause);
  }

  /**
   * Watches for two mistakes that leave a row well-formed: an unquoted delimiter in a row whose last cell is empty,
   * and two stray quotes that join several rows into one cell.
   */
  private checkSplitting({ cells, text, line }: SourceRow, delimiter: string): void {
    this.shortest = Math.min(this.shortest, cells.length);
    if (cells.length > this.source.header.length && cells.length > (this.longest?.cells ?? 0)) {
      this.longest = { line, cells: cells.length };
    }
    if (this.swallowsRows || this.width < 2 || !text.includes('\n')) return;
    this.swallowsRows = text.split('\n').every((part) => part.split(delimiter).length === cells.length);
    if (this.swallowsRows) {
      this.file.warn(
        `The quoted cell in line ${line} runs over lines that look like rows. If they are, ${fileLines(this.file, { quotes: 'none' })}.`,
      );
    }
  }
}
