import { columnLines, ignoreLines } from '../advice';
import { quote } from '../problems';
import { isFinerTime, sampleTimes, toleranceOf } from '../times/sample-times';
import { TIME_PARTS, timePartOf } from '../times/time-parts';
import { TIME_OF_DAY } from '../times/written-time';
import type { ColumnChoice } from './column-choice';
import { bareName } from './usual-names';

/** Returns the prefix that groups a time's columns into a family: `order_date` and `order_time` both give "order". */
const familyOf = (label: string) => bareName(label).replace(/(date|day|time)$/, '');
const isWholeUpTo = (most: number) => (text: string) => /^\d\d?(\.0)?$/.test(text) && Number(text) <= most;

const ZONE_NAME = /^(tz|(time)?zone|(utc|tz|timezone)?offset)$/;
const OFFSET = /^[+-]\d\d:?\d\d$/;
const LOCAL_CLOCK = /(^|[ T])\d\d?:\d\d(:\d\d(\.\d+)?)?$/;

export function timesOf(choice: ColumnChoice, columns: number[]) {
  return sampleTimes(choice.sample, columns, columns.map(choice.label), choice.file);
}

function isTimeOfDay({ sample }: ColumnChoice, column: number): boolean {
  return TIME_OF_DAY.test(sample.textsIn(column)[0] ?? '');
}

/**
 * Returns the columns that hold consecutive parts of one time, from TIME_PARTS[from] up to the first missing part.
 * `family` is the prefix that their names share, such as "order" in order_year and order_month.
 */
function partColumns(choice: ColumnChoice, family: string, from: number): number[] {
  const parts = choice.free().map((column) => ({ column, ...timePartOf(choice.label(column)) }));
  const found = TIME_PARTS.slice(from).map(
    (part) => parts.find((other) => other.family === family && other.part === part)?.column ?? -1,
  );
  return found.slice(0, [...found, -1].indexOf(-1));
}

/** Finds the columns for the year, month and day of an event, followed by any for the hour, minute and second. */
function datePartColumns(choice: ColumnChoice): number[] {
  const families = choice
    .free()
    .flatMap((column) => timePartOf(choice.label(column))?.family ?? [])
    .filter((family) => !/birth|born|dob|release|end|expir/.test(family));
  const dates = [...new Set(families)]
    .map((family) => ({ family, columns: partColumns(choice, family, 0) }))
    .filter(({ columns }) => columns.length >= 3 && choice.sample.holds(columns[2], (day) => day.length < 5));
  return (dates.length === 1 ? dates[0] : dates.find(({ family }) => family === ''))?.columns ?? [];
}

/**
 * Returns all the columns that make up a time, starting from the columns whose names suggest a time. Returns
 * undefined if those names are ambiguous.
 */
export function wholeTime(choice: ColumnChoice, named: number[]): number[] | undefined {
  const { timeFormat, verbatim } = choice.file.settings;
  const clocks = named.filter((column) => isTimeOfDay(choice, column));
  const dates = named.filter((column) => !clocks.includes(column));
  if (clocks.length > 1 || dates.length > 1) return undefined;
  if (verbatim || named.length === 2) return [...dates, ...clocks];
  const parts = timeFormat === undefined ? datePartColumns(choice) : [];
  if (parts.length > 0 && dates.every((column) => parts.includes(column)))
    return clocks.length > 0 ? [...parts.slice(0, 3), ...clocks] : parts;
  if (named.length === 0) return [];

  const family = familyOf(choice.label(named[0]));
  const relatives = (name: string) => choice.free(new RegExp(`^(${family})?(${name})$`));
  if (clocks.length > 0)
    return [
      ...[...relatives('date'), ...relatives('day'), ...choice.free(/^(event|created)date$/)].slice(0, 1),
      ...clocks,
    ];
  if (
    timeFormat !== undefined ||
    !choice.sample.holds(dates[0], /^(?!.*:)(\d{8}|.*\d[^\d.].*|[\d.]+\.\d{4})$/)
  )
    return dates;
  const clock = relatives('time|timeofday|clock|hour').find((column) => isTimeOfDay(choice, column));
  if (clock !== undefined) return [...dates, clock];
  const hours = [family, 'date', ''].map((name) => partColumns(choice, name, 3));
  return [...dates, ...(hours.find(([hour]) => choice.sample.holds(hour, isWholeUpTo(23))) ?? [])];
}

/**
 * Warns of unused columns that would make the time more exact. `rivals` are the other columns named like a time, and
 * the function returns those that remain plausible alternatives to the chosen column.
 */
export function warnOfTimeColumns(choice: ColumnChoice, role: string, rivals: number[]): number[] {
  const { file, label, reference, sample } = choice;
  const chosen = choice.roles[role];
  const times = timesOf(choice, chosen);
  const lines = (columns: number[]) =>
    columnLines(file, { [role]: columns.length > 1 ? columns.map(reference) : reference(columns[0]) });
  const [month] = choice.free(/^month$/);
  if (
    bareName(label(chosen[0])) === 'day' &&
    sample.holds(chosen[0], isWholeUpTo(31)) &&
    sample.holds(month, /./)
  ) {
    file.warn(
      `${quote(label(chosen[0]))} was read as a count of seconds, since no column gives the year that goes with it ` +
        `and ${quote(label(month))}. Add a column "year". If the month does not matter, ${ignoreLines(file, [reference(month)])}.`,
    );
  }
  const zone = choice.free(ZONE_NAME).find((column) => sample.holds(column, OFFSET));
  if (
    zone !== undefined &&
    file.settings.timeZone === undefined &&
    sample.holds(chosen[chosen.length - 1], LOCAL_CLOCK)
  ) {
    file.warn(
      `${quote(label(chosen[0]))} was read as UTC, but ${quote(label(zone))} may give each row's zone. ` +
        `To use it, ${lines([...chosen, zone])}. If the times are UTC, ${ignoreLines(file, [reference(zone)])}.`,
    );
  }
  const tolerance = times ? toleranceOf(times) : 0;
  const free = tolerance > 0 ? choice.free() : [];
  const clocks = free.filter(
    (column) => /time|clock|hour/.test(bareName(label(column))) && isTimeOfDay(choice, column),
  );
  const finer = [...free.map((column) => [column]), ...clocks.map((clock) => [...chosen, clock])].find(
    (columns) => isFinerTime(timesOf(choice, columns), times),
  );
  // Beside a full time, a "day" column with values such as 9 or Monday only repeats a part of that time.
  const isPart = (rival: number) => times !== null && sample.holds(rival, /^(\d{1,3}|\D+)$/);
  if (!finer)
    return rivals.filter((rival) => !isPart(rival) && !isFinerTime(times, timesOf(choice, [rival])));
  file.warn(
    `${quote(label(chosen[0]))} was read as "${role}", but ${quote(label(finer[finer.length - 1]))} seems to tell the time more exactly, ` +
      `and equal times never count as influence. To use it, ${lines(finer)}. If it is another time, ${lines(chosen)}.`,
  );
  return [];
}
