import { DateTime } from 'luxon';
import { parseIsoTime, toMicros } from '../../model/iso-time';
import type { Micros } from '../../model/tables';
import { BadRow, FileFault, quote } from '../problems';
import type { FileSettings } from '../settings';
import {
  type Digits,
  epochUnitOf,
  fromEpoch,
  fromPacked,
  fromSpreadsheetDays,
  isEpochUnit,
  isNumericFormat,
  parseDigits,
  plainEpochReader,
} from './numeric-time';
import { fromWallClock } from './time-zone';
import { DATE_ORDERS, type DateOrder, parseWrittenTime, TIME_OF_DAY, type WrittenTime } from './written-time';

/** Describes the format of a whole column of times. */
interface TimeFormat {
  /** Says how numbers are read. The value is an epoch unit, `spreadsheet`, or a pattern such as `yyyyMMdd`. */
  numbers: string;
  order?: DateOrder;
  /**
   * True accepts numbers below SMALL_SECONDS, which as epoch times would fall before March 1973, as counts of
   * seconds.
   */
  allowsSmallSeconds: boolean;
}

export const SMALL_SECONDS = 1e8;
export const ORDER_NAMES = { DMY: 'day first', MDY: 'month first', YMD: 'year first' };
const SET_DATE_ORDER = 'Set "dateOrder" in dataset.json to "DMY", "MDY" or "YMD".';

export function describeNumbers(format: string): string {
  return isEpochUnit(format) ? `epoch ${format}` : format === 'spreadsheet' ? 'spreadsheet dates' : format;
}

/** Reads the cells of one column, all in the same way. */
export class TimeReader {
  private readonly fromWallClock: (shown: Micros) => Micros;
  private readonly pattern?: ReturnType<typeof DateTime.buildFormatParser>;
  private readonly readPlainEpoch?: (text: string) => Micros;

  constructor(
    readonly format: TimeFormat,
    private readonly settings: FileSettings,
    private readonly column: string,
  ) {
    const { numbers } = format;
    this.fromWallClock = fromWallClock(settings.timeZone);
    if (isEpochUnit(numbers)) this.readPlainEpoch = plainEpochReader(numbers, SMALL_SECONDS);
    if (!isNumericFormat(numbers)) {
      this.pattern = DateTime.buildFormatParser(numbers, { locale: 'en-US' });
    }
  }

  read(text: string, line: number): Micros {
    const plain = this.readPlainEpoch ? this.readPlainEpoch(text) : NaN;
    if (plain <= Number.MAX_SAFE_INTEGER) return plain;
    const time = this.pattern ? this.readPattern(text, this.pattern) : this.readUsual(text, line);
    if (time === null || !Number.isSafeInteger(time))
      throw this.bad(text, 'is not a real time from 1685 to 2254.');
    return time;
  }

  private readUsual(text: string, line: number): Micros | null {
    const iso = text[4] === '-' && this.settings.timeZone === undefined ? parseIsoTime(text) : null;
    if (iso !== null) return iso;
    const digits = parseDigits(text);
    if (digits) return this.readNumber(text, digits);
    const written = parseWrittenTime(text);
    if (written) return this.readWritten(text, written, line);
    if (TIME_OF_DAY.test(text)) {
      throw this.bad(
        text,
        'has no date. If another column has it, list both under "files.log.columns.time" in dataset.json.',
      );
    }
    throw this.bad(
      text,
      'is not a time in a known format. Give its pattern as "timeFormat" in dataset.json.',
    );
  }

  private readNumber(text: string, digits: Digits): Micros | null {
    const { numbers, allowsSmallSeconds } = this.format;
    const size = Number(digits.whole);
    const isInferred = this.settings.timeFormat === undefined;
    let fits: boolean;
    let time: Micros | null;
    if (isEpochUnit(numbers)) {
      if (isInferred && !allowsSmallSeconds && size < SMALL_SECONDS) {
        throw this.bad(
          text,
          'is too small a number for a date. If it is one, set "timeFormat" in dataset.json.',
        );
      }
      fits = size === 0 || epochUnitOf(digits) === numbers;
      time = fromEpoch(digits, numbers);
    } else {
      const days = Number(`${digits.whole}.${digits.decimals}`) * (digits.negative ? -1 : 1);
      const shown = numbers === 'spreadsheet' ? fromSpreadsheetDays(days) : fromPacked(digits, numbers);
      fits = shown !== null && days > 0;
      time = shown === null ? null : this.fromWallClock(shown);
    }
    if (fits || !isInferred) return time;
    throw this.bad(
      text,
      `does not fit the rest of the column (${describeNumbers(numbers)}). If that is wrong, set "timeFormat" in dataset.json.`,
    );
  }

  private readWritten(
    text: string,
    { date, clock, decimals, offset }: WrittenTime,
    line: number,
  ): Micros | null {
    const { order } = this.format;
    const day = date.start[order ?? 'DMY'];
    const isOtherDay = (other: DateOrder) => !Number.isNaN(date.start[other]) && date.start[other] !== day;
    if ((order === undefined || Number.isNaN(day)) && DATE_ORDERS.some(isOtherDay)) {
      if (order && this.settings.dateOrder)
        throw this.bad(text, `is not a date with the ${ORDER_NAMES[order]}.`);
      // A date that contradicts the column's order of day and month stops the import. Skipping the row would not be
      // safe, because dates such as 03/04 in other rows may have been misread unnoticed.
      const cause = `${quote(text)} is not written like the dates above it. ${SET_DATE_ORDER}`;
      throw new FileFault(cause, { line, column: this.column });
    }
    if (typeof offset === 'number') return toMicros(day + (clock ?? 0) - offset, decimals);
    if (offset !== null && this.settings.timeZone === undefined) {
      throw this.bad(
        text,
        `has the zone ${offset}, which is unknown or means several. Set "timeZone" in dataset.json.`,
      );
    }
    const shown = toMicros(day + (clock ?? 0), decimals);
    return shown === null ? null : this.fromWallClock(shown);
  }

  private readPattern(text: string, pattern: NonNullable<TimeReader['pattern']>): Micros {
    const { numbers } = this.format;
    let time: DateTime;
    try {
      time = DateTime.fromFormatParser(text, pattern, { zone: 'utc', locale: 'en-US' });
    } catch (error) {
      // Luxon detects a contradictory pattern only when it parses a text, not when it builds the parser.
      throw new FileFault(`"timeFormat" in dataset.json cannot be used: ${(error as Error).message}.`);
    }
    if (!time.isValid)
      throw this.bad(text, `does not match "timeFormat" in dataset.json, ${quote(numbers)}.`);
    const hasZone = /z/i.test(numbers.replace(/'(?!Z')[^']*'/g, ''));
    return hasZone ? time.toMillis() * 1000 : this.fromWallClock(time.toMillis() * 1000);
  }

  private bad(text: string, cause: string): BadRow {
    return new BadRow(`${quote(text)} ${cause}`, this.column);
  }
}
