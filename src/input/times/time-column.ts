import type { Micros } from '../../model/tables';
import { isPlaceholder } from '../../model/values';
import type { SourceRow } from '../formats/source';
import { BadRow } from '../problems';
import type { TableReader } from '../table-reader';
import { countedTimeWarning } from './counted-time';
import { timeJoiner } from './time-parts';
import type { TimeReader } from './time-reader';
import { type SmallNumbers, TimeSurvey } from './time-survey';

/** MySQL writes a missing time as zeros. */
const ZERO_DATE = /^0000-00-00( 00:00:00)?$/;

/** Returns the function that gives a row's time as one text, or '' if it has none. */
function timeTextOf(table: TableReader, columns: number[]): (row: SourceRow) => string {
  const join = timeJoiner(columns, columns.map(table.label), table.sample);
  const hasPattern = table.file.settings.timeFormat !== undefined;
  const written = (row: SourceRow) => {
    if (columns.length < 2) return table.text(row, columns[0]);
    // A time may span several columns. A `timeFormat` setting describes the cells as written, so with that setting they
    // are simply joined with spaces.
    return hasPattern ? columns.map((column) => table.text(row, column)).join(' ') : join(row.cells);
  };
  return (row) => {
    const text = written(row)?.trim() ?? '';
    return (text.length < 5 ? isPlaceholder(text) : text[0] === '0' && ZERO_DATE.test(text)) ? '' : text;
  };
}

/**
 * Reads the `time` of the log or the `since` of the follows, and records the earliest and latest time for the
 * summary.
 */
export class TimeColumn {
  private readonly range = { format: '', first: Infinity, last: -Infinity };
  private previous = { text: '', time: 0 };

  private constructor(
    private readonly table: TableReader,
    private readonly textOf: (row: SourceRow) => string,
    private readonly label: string,
    private readonly reader: TimeReader,
  ) {}

  static async open(table: TableReader, role: string, smallNumbers: SmallNumbers): Promise<TimeColumn> {
    const columns = table.columnsOf(role);
    const label = columns.map(table.label).join(' + ');
    const textOf = timeTextOf(table, columns);
    const survey = new TimeSurvey(table.file, label, smallNumbers);
    if (columns.length > 0) {
      await table.survey((row) => {
        const text = textOf(row);
        if (text !== '') survey.add(text, row.line);
        return survey.isSettled;
      });
    }
    const { reader, description } = survey.conclude(
      columns.length === 1 ? countedTimeWarning(table, columns[0]) : undefined,
    );
    const column = new TimeColumn(table, textOf, label, reader);
    column.range.format = description;
    return column;
  }

  /**
   * Returns the row's time. Call this after reading the row's other cells, so that no bad row widens the reported
   * range.
   */
  read(row: SourceRow, otherwise?: Micros): Micros {
    const text = this.textOf(row);
    if (text === '') {
      if (otherwise === undefined) throw new BadRow('The time is missing.', this.label);
      return otherwise;
    }
    const { previous, range } = this;
    if (text === previous.text) return previous.time;
    const time = this.reader.read(text, row.line);
    previous.text = text;
    previous.time = time;
    if (time < range.first) range.first = time;
    if (time > range.last) range.last = time;
    this.table.report.times = range;
    return time;
  }
}
