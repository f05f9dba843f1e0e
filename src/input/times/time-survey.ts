import { parseIsoTime } from '../../model/iso-time';
import { fileLines } from '../advice';
import type { TableFile } from '../formats/source';
import { FileFault, quote } from '../problems';
import { calendarFormatOf, type Digits, epochUnitOf, isNumericFormat, parseDigits } from './numeric-time';
import { describeNumbers, ORDER_NAMES, SMALL_SECONDS, TimeReader } from './time-reader';
import { DATE_ORDERS, type DateOrder, parseWrittenTime, type WrittenTime } from './written-time';

const ENOUGH_CELLS = 10_000;
/**
 * A number such as 2010 or 45000 may be a date in one of these formats or just a count of seconds. So these formats are
 * chosen only if nearly the whole column fits.
 */
const AMBIGUOUS_FORMATS = ['spreadsheet', 'yyyy', 'yyyyMM', 'yyyyMMddHH'];

/** Says how to read small numbers: always as seconds, as seconds unless they look like dates, or only as dates. */
export type SmallNumbers = 'seconds' | 'either' | 'dates';

interface Example {
  text: string;
  line: number;
}

function tally(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

function commonest(counts: Map<string, number>): [string, number] | undefined {
  return [...counts].sort(([a, countA], [b, countB]) => countB - countA || (a < b ? 1 : -1))[0];
}

/** Examines a column of times to decide what a single cell cannot show, such as the order of day and month. */
export class TimeSurvey {
  private iso = 0;
  private written = 0;
  private numbers = 0;
  private smallest = Infinity;
  private largest = 0;
  private readonly units = new Map<string, number>();
  private readonly calendars = new Map<string, number>();
  private readonly ruledOut = new Map<DateOrder, Example>();
  private needsOrder = false;
  /** Holds the first date whose meaning depends on the order of day, month and year. */
  private ambiguous?: Example;
  private allDotted = true;
  private rounded?: string;

  constructor(
    private readonly file: TableFile,
    private readonly column: string,
    private readonly smallNumbers: SmallNumbers,
  ) {}

  /** Tells whether the survey can stop, because further cells could only confirm or contradict the format. */
  get isSettled(): boolean {
    const hasOrder = !this.needsOrder || this.ruledOut.size > 1 || this.file.settings.dateOrder !== undefined;
    const mayBeAmbiguous = AMBIGUOUS_FORMATS.some(
      (format) => (this.calendars.get(format) ?? 0) * 2 > this.numbers,
    );
    return this.iso + this.written + this.numbers >= ENOUGH_CELLS && hasOrder && !mayBeAmbiguous;
  }

  add(text: string, line: number): void {
    const digits = parseDigits(text);
    if (digits) return this.addNumber(text, digits);
    if (parseIsoTime(text) !== null) return void this.iso++;
    const written = parseWrittenTime(text);
    if (written) this.addWritten(written, { text, line });
  }

  /**
   * Returns a reader for the column and a description of its format, or throws if the column is ambiguous.
   * `countWarning` is given as a warning if small numbers are taken for seconds.
   */
  conclude(countWarning?: string): { reader: TimeReader; description: string } {
    const { settings } = this.file;
    const numbers = settings.timeFormat ?? this.inferNumbers(countWarning);
    const isPattern = !isNumericFormat(numbers);
    const order = settings.dateOrder ?? (isPattern ? undefined : this.inferOrder());
    const allowsSmallSeconds = this.smallNumbers !== 'dates' && this.numbers > this.iso + this.written;
    const reader = new TimeReader({ numbers, order, allowsSmallSeconds }, settings, this.column);
    if (this.rounded) this.warn(`has times such as ${quote(this.rounded)}, which a spreadsheet has rounded.`);
    const forms = [
      this.iso > 0 && 'ISO 8601',
      this.written > 0 &&
        (order && this.needsOrder ? `dates with the ${ORDER_NAMES[order]}` : 'written dates'),
      this.numbers > 0 && describeNumbers(numbers),
    ];
    return { reader, description: isPattern ? numbers : forms.filter(Boolean).join(' and ') };
  }

  private addNumber(text: string, digits: Digits): void {
    this.numbers++;
    this.smallest = Math.min(this.smallest, Number(digits.whole));
    this.largest = Math.max(this.largest, Number(digits.whole));
    // Zero is the same time in seconds, milliseconds or any other unit, so it does not count as evidence for a unit.
    if (Number(digits.whole) > 0) tally(this.units, epochUnitOf(digits));
    const calendar = calendarFormatOf(digits);
    if (calendar) tally(this.calendars, calendar);
    if (/^\d[.,]\d{5}E\+\d\d$/.test(text)) this.rounded ??= text;
  }

  private addWritten({ date }: WrittenTime, example: Example): void {
    this.written++;
    if (new Set(Object.values(date.start)).size === 1) return;
    this.needsOrder = true;
    this.allDotted &&= date.isDotted;
    for (const order of DATE_ORDERS) {
      if (Number.isNaN(date.start[order]) && !this.ruledOut.has(order)) this.ruledOut.set(order, example);
    }
    const days = new Set(DATE_ORDERS.map((order) => date.start[order]).filter((day) => !Number.isNaN(day)));
    if (days.size > 1) this.ambiguous ??= example;
  }

  private inferOrder(): DateOrder | undefined {
    if (!this.needsOrder) return undefined;
    const possible = DATE_ORDERS.filter((order) => !this.ruledOut.has(order));
    const [notDayFirst, notMonthFirst] = [this.ruledOut.get('DMY'), this.ruledOut.get('MDY')];
    if (possible.length === 0 && notDayFirst && notMonthFirst) {
      throw new FileFault(
        `${quote(notDayFirst.text)} cannot have the day first, and ${quote(notMonthFirst.text)} in line ` +
          `${notMonthFirst.line} cannot have the month first. Write all dates in one order.`,
        { line: notDayFirst.line, column: this.column },
      );
    }
    if (possible.length === 1 || !this.ambiguous || (this.allDotted && possible[0] === 'DMY'))
      return possible[0];
    throw new FileFault(
      `${quote(this.ambiguous.text)} could have the ${possible.map((order) => ORDER_NAMES[order]).join(' or the ')}, ` +
        `and no other row tells. ${possible.map((dateOrder) => `For the ${ORDER_NAMES[dateOrder]}, ${fileLines(this.file, { dateOrder })}.`).join(' ')}`,
      { line: this.ambiguous.line, column: this.column },
    );
  }

  private inferNumbers(countWarning?: string): string {
    const areSeconds = this.smallNumbers === 'seconds' && this.largest < SMALL_SECONDS;
    const [calendar, fitting] = (areSeconds ? undefined : commonest(this.calendars)) ?? ['', 0];
    const isAmbiguous = AMBIGUOUS_FORMATS.includes(calendar);
    // A few numbers such as 2020 among full dates are mistakes, and must not make the column read as years. So for the
    // format `yyyy`, the share that fits is taken of all cells, not just of the numbers.
    const cells = this.numbers + (calendar === 'yyyy' ? this.iso + this.written : 0);
    if (fitting > 0 && fitting >= cells * (isAmbiguous ? 0.9 : 0.5)) {
      if (isAmbiguous && this.smallNumbers !== 'dates') {
        this.warn(
          `was read as ${describeNumbers(calendar)}. If that is right, ${this.formatLines(calendar)}. If it counts seconds, ${this.formatLines('seconds')}.`,
        );
      }
      return calendar;
    }
    const mayBeDates = !areSeconds && (fitting * 2 >= cells || this.smallest >= 10_000);
    const areSmall = this.numbers > 0 && this.largest < SMALL_SECONDS;
    if (areSmall && countWarning !== undefined && this.numbers > this.iso + this.written) {
      this.warn(countWarning);
    } else if (areSmall && mayBeDates) {
      this.warn(
        `was read as seconds since 1970. If that is right, ${this.formatLines('seconds')}. If it holds dates, give their pattern there, such as "ddMMyyyy".`,
      );
    }
    return commonest(this.units)?.[0] ?? 'seconds';
  }

  private formatLines(timeFormat: string): string {
    return fileLines(this.file, { timeFormat });
  }

  private warn(message: string): void {
    this.file.warn(`The column ${quote(this.column)} ${message}`);
  }
}
