import { ignoreLines, queryLines } from '../advice';
import type { SourceRow } from '../formats/source';
import { quote } from '../problems';
import type { TableReader } from '../table-reader';
import { ACCEPTED_AT, type Denial, denialsIn } from './denials';
import { bareName } from './usual-names';

/** Watches the columns that have no role, through the whole table, for rows that perhaps should not count. */
export class RowDoubts {
  private readonly watched: {
    column: number;
    denial: Denial;
    first?: { text: string; line: number };
    hasOthers?: boolean;
  }[];

  constructor(private readonly table: TableReader) {
    const nameOf = (column: number) => bareName(table.label(column));
    // An empty `since` means "always", which is wrong where the column gives the time at which a request was accepted.
    const since = table
      .columnsOf('since')
      .filter((column) => ACCEPTED_AT.test(nameOf(column)) && !table.isIgnored(column));
    this.watched = [...table.passedOver(), ...since].flatMap((column) =>
      denialsIn(table.file.table, nameOf(column)).map((denial) => ({ column, denial })),
    );
  }

  add({ cells, line }: SourceRow): void {
    for (const watch of this.watched) {
      const text = cells[watch.column] ?? '';
      if (typeof text === 'string' && watch.denial.denies(text)) watch.first ??= { text, line };
      else watch.hasOthers = true;
    }
  }

  /** One warning for all columns, since a table has one query. */
  warn(): void {
    const { file, label, choice } = this.table;
    const doubts = this.watched.flatMap(({ column, denial, first, hasOthers }) =>
      first && (hasOthers || !denial.needsContrast) ? { column, denial, ...first } : [],
    );
    if (doubts.length === 0) return;
    const causes = doubts.map(
      ({ column, denial, text, line }) =>
        `The column ${quote(label(column))} ${text ? `has ${quote(text)}` : 'is empty'} in line ${line}, which may mean ${denial.meaning}.`,
    );
    const conditions = doubts.map(({ column, denial }) => denial.keeps(choice.sqlText(column)));
    file.warn(
      `${causes.join(' ')} Such rows were counted like all others. To leave them out, ` +
        `${queryLines(file, '*', conditions.join(' AND '))}. ` +
        `To keep them, ${ignoreLines(file, [...new Set(doubts.map(({ column }) => label(column)))])}.`,
    );
  }
}
