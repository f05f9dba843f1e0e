import { formatTime } from '../../model/iso-time';
import { FileFault } from '../problems';
import type { TableKind } from '../settings';
import { fromSpreadsheetDays } from '../times/numeric-time';
import type { Workbook } from './workbook';

const DAYS_FROM_1900_TO_1904 = 1462;
/**
 * Excel formats a timestamp with decimals as `mm:ss.0`, which looks like a duration. A value of more days than this
 * is therefore read as a date in any style.
 */
const LONGEST_DURATION = 10_000;

export type CellAttributes = Partial<Record<string, string>>;

/** Returns a date cell as ISO text with no zone, or as a time of day if the cell has no date. */
function dateText(days: number, workbook: Workbook): string | null {
  const time = fromSpreadsheetDays(days + (workbook.from1904 ? DAYS_FROM_1900_TO_1904 : 0));
  if (time === null) return null;
  const text = formatTime(time).slice(0, -1);
  return days >= 0 && days < 1 ? text.slice(11) : text.replace(/T00:00:00$/, '');
}

/** Writes a duration of a day or more as hours, minutes and seconds, such as `26:00:00`. */
function hoursText(days: number): string {
  const millis = Math.round(days * 864e5);
  return Math.floor(millis / 36e5) + new Date(millis).toISOString().slice(13, 19);
}

/** Returns a cell's value in the form that it would have in a CSV file. */
export function cellText(
  value: string,
  { t: type = 'n', s: styleId = '0' }: CellAttributes,
  workbook: Workbook,
  { table, line }: { table: TableKind; line: number },
): string {
  if (value === '') return '';
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type === 's') {
    if (Number(value) in workbook.strings) return workbook.strings[Number(value)];
    throw new FileFault('The workbook is damaged (a cell refers to a text that is not there).', { line });
  }
  const number = Number(value);
  if (type !== 'n' || !Number.isFinite(number)) return value;
  const style = workbook.styles[Number(styleId)] ?? 0;
  if (typeof style === 'string') {
    const isSpan = style === 'duration' && Math.abs(number) < LONGEST_DURATION;
    // In the users or actions table, a cell formatted as a duration becomes seconds, so that it can be grouped into
    // ranges. In the log and the follows, such a cell is read as a time of day.
    if (isSpan && (table === 'users' || table === 'actions'))
      return String(Math.round(number * 864e5) / 1000);
    const isLongClock = style !== 'date' && number >= 1 && number < LONGEST_DURATION;
    return isLongClock ? hoursText(number) : (dateText(number, workbook) ?? value);
  }
  if (/^\d+$/.test(value)) return value.padStart(style, '0');
  // Excel rounds numbers of more than 15 digits. Their exponent is kept, so that the warning about rounded ids sees
  // it.
  return Math.abs(number) < 1e15 ? String(number) : value;
}
