import { filledText, type TableSample } from '../columns/sample';
import { bareName } from '../columns/usual-names';
import type { SourceCell } from '../formats/source';

export const TIME_PARTS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
type TimePart = (typeof TIME_PARTS)[number];

const SHORT_NAMES: Partial<Record<string, TimePart>> = {
  ...{ yr: 'year', yyyy: 'year', mon: 'month', dayofmonth: 'day', dd: 'day' },
  ...{ hr: 'hour', hourofday: 'hour', min: 'minute', sec: 'second' },
};
const PART_NAME = new RegExp(`^(.*?)(${[...Object.keys(SHORT_NAMES), ...TIME_PARTS].join('|')})$`);
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** Splits a column name into a family and a part of a time: `date_month` is the month of the family "date". */
export function timePartOf(label: string): { family: string; part: TimePart } | undefined {
  const found = PART_NAME.exec(bareName(label));
  return found ? { family: found[1], part: SHORT_NAMES[found[2]] ?? (found[2] as TimePart) } : undefined;
}

/**
 * Returns the part of a time that each column holds, going by the names or else by the order year, month, day. A
 * column that holds a whole date gets undefined.
 */
function partsOf(columns: number[], labels: string[], sample: TableSample): (TimePart | undefined)[] {
  const named = labels.map((label) => timePartOf(label)?.part);
  if (TIME_PARTS.slice(0, 3).every((part) => named.includes(part))) return named;
  const isInOrder =
    sample.holds(columns[0], /^\d{4}$/) && columns.every((column) => sample.holds(column, /^\d+$/));
  if (columns.length >= 3 && isInOrder) return TIME_PARTS.slice(0, columns.length);
  const hasHour = named.includes('hour') && sample.holds(columns[named.indexOf('hour')], /^\d\d?(\.0)?$/);
  return named.map((part) => (hasHour && part && TIME_PARTS.indexOf(part) > 2 ? part : undefined));
}

/** Returns a function that joins a time which is spread over several columns into one text. */
export function timeJoiner(
  columns: number[],
  labels: string[],
  sample: TableSample,
): (cells: SourceCell[]) => string {
  const parts = partsOf(columns, labels, sample);
  const [year, month, day, hour, minute, second] = TIME_PARTS.map(
    (part): number | undefined => columns[parts.indexOf(part)],
  );
  const whole = columns.filter((_, at) => parts[at] === undefined);
  return (cells) => {
    const field = (column?: number) =>
      column === undefined ? '' : filledText(cells[column]).trim().replace(/\.0$/, '');
    const padded = (column?: number) =>
      field(column).replace(/^\d?(?=\.|$)/, (digit) => digit.padStart(2, '0'));
    const texts = whole.map((column) => filledText(cells[column]));
    if (field(year).length === 4 && /^\d\d?$/.test(field(month))) {
      texts.unshift(`${field(year)}-${padded(month)}-${padded(day)}`);
    } else if (year !== undefined) {
      // The month is written as a name, so that the order of the parts is clear even with a two-digit year.
      texts.unshift(`${field(day)} ${MONTHS[Number(field(month)) - 1] ?? field(month)} ${field(year)}`);
    }
    if (field(hour) !== '') texts.push(`${padded(hour)}:${padded(minute)}:${padded(second)}`);
    return texts.join(' ').trim();
  };
}
