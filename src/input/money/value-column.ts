import { NO_VALUE } from '../../model/tables';
import { LARGEST_VALUE, sumOfValues, TOO_LARGE } from '../../model/value-sums';
import { parseNumber } from '../../model/values';
import { columnLines, fileLines } from '../advice';
import { type DecimalMark, respellNumber } from '../columns/local-number';
import type { SourceRow } from '../formats/source';
import { GrowingArray } from '../growing-array';
import { BadRow, FileFault, quote } from '../problems';
import type { TableReader } from '../table-reader';
import { CurrencyCheck } from './currency-check';
import { isBlank, isNotFinite, splitAmount } from './written-amount';

const MARK_NAMES = { '.': 'decimal point', ',': 'decimal comma' };
/**
 * Matches a number such as 1,234, which is a thousand times larger if its mark groups digits than if it is a decimal
 * mark.
 */
const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;

interface Cell {
  text: string;
  line: number;
}

/** Holds the amount parsed from one cell, before the other cells have shown which decimal mark the column uses. */
export interface Reading {
  /**
   * An ambiguous number such as "1,234" is held as 1234 for now, and corrected if the comma proves to be the decimal
   * mark.
   */
  value: number;
  text: string;
  currencyMark?: string;
  /** A cell may show which decimal mark its column uses, as "12,5" shows the comma. `proves` then holds that mark. */
  proves?: DecimalMark;
  /** Holds the separator of an ambiguous cell such as "1,234", whose value depends on the column's decimal mark. */
  waitsFor?: DecimalMark;
}

/** Gathers the log's values. An ambiguous cell such as 1,234 is settled at the end, by the column's other cells. */
export class ValueColumn {
  private readonly values = new GrowingArray(Float64Array);
  private count = 0;
  private readonly proof: Partial<Record<DecimalMark, Cell>> = {};
  private readonly ambiguous: Partial<Record<DecimalMark, Cell & { rows: number[] }>> = {};
  private readonly currencies: CurrencyCheck;
  /**
   * This is true for CSV and the like, where "1.234" may mean 1234. Other formats store real numbers, whose point is
   * decimal.
   */
  private readonly isText: boolean;

  constructor(
    private readonly table: TableReader,
    private readonly column: number,
  ) {
    this.currencies = new CurrencyCheck(table, column);
    this.isText = table.source.format === 'text';
  }

  /** Throws `BadRow` for a cell that is no amount. It keeps nothing, since another cell may still spoil the row. */
  read(row: SourceRow): Reading {
    const text = this.table.text(row, this.column)?.trim() ?? '';
    const reading = this.readPlain(text) ?? this.readWritten(text);
    // Files from `proxi export` (`verbatim`) are exempt from the limit, because one exported row may be the sum of many
    // rows.
    if (Math.abs(reading.value) > LARGEST_VALUE && !this.table.file.settings.verbatim)
      this.refuse(`${quote(text)} is too large. ${TOO_LARGE}`);
    return reading;
  }

  push(row: SourceRow, { value, text, currencyMark, proves, waitsFor }: Reading): void {
    const { line } = row;
    if (proves) this.proof[proves] ??= { text, line };
    if (waitsFor) (this.ambiguous[waitsFor] ??= { text, line, rows: [] }).rows.push(this.count);
    if (value) this.currencies.add(row, currencyMark);
    this.values.push(value);
    this.count++;
  }

  finish(): Float64Array {
    const values = this.values.finish();
    const mark = this.decimalMark();
    for (const row of this.ambiguous[mark]?.rows ?? []) values[row] /= 1000;
    const currencyMark = this.currencies.finish();
    this.table.report.values = { format: `${MARK_NAMES[mark]}s`, total: sumOfValues(values), currencyMark };
    return values;
  }

  /** Reads a plain number such as `12.5` quickly, and returns null for any cell that needs the full parser. */
  private readPlain(text: string): Reading | null {
    const value = parseNumber(text);
    if (value === null) return null;
    if (!text.includes('.')) return { value, text };
    const isAmbiguous = AMBIGUOUS.test(text.replace(/^[+-]/, ''));
    // Outside CSV, 1.234 is read with a decimal point. It may have been a JSON string that meant 1234, though, so the
    // point is recorded, and a decimal comma in another cell is then reported as a conflict.
    if (!this.isText) return { value, text, proves: isAmbiguous ? '.' : undefined };
    return isAmbiguous || this.table.file.settings.decimalMark === ',' ? null : { value, text, proves: '.' };
  }

  private readWritten(text: string): Reading {
    if (isBlank(text)) return { value: NO_VALUE, text };
    if (isNotFinite(text)) this.refuse(`${quote(text)} is not a finite number.`);
    const { number, isNegative, currencyMark } =
      splitAmount(text) ?? this.refuse(`${quote(text)} is not an amount.`);
    const given = this.table.file.settings.decimalMark;
    const reading = (digits: string) => ({
      value: (isNegative ? -1 : 1) * Number(digits),
      text,
      currencyMark,
    });
    if (!given && AMBIGUOUS.test(number))
      return { ...reading(number.replace(/\D/, '')), waitsFor: number.includes('.') ? '.' : ',' };
    const [withPoint, withComma] = (['.', ','] as const).map((mark) =>
      (given ?? mark) === mark ? respellNumber(number, mark, true) : null,
    );
    const digits =
      withPoint ??
      withComma ??
      this.refuse(`${quote(text)} is not an amount${given ? ` with a ${MARK_NAMES[given]}` : ''}.`);
    const isProof = !given && withPoint !== withComma;
    return { ...reading(digits), proves: isProof ? (withPoint === null ? ',' : '.') : undefined };
  }

  private decimalMark(): DecimalMark {
    const { file, source } = this.table;
    const { '.': point, ',': comma } = this.proof;
    const column = this.table.label(this.column);
    if (point && comma) {
      const [earlier, later] = [point, comma].sort((a, b) => a.line - b.line);
      throw new FileFault(
        `${quote(later.text)} and ${quote(earlier.text)} above it have different decimal marks. Write all values with one.`,
        { line: later.line, column },
      );
    }
    const known = file.settings.decimalMark ?? (comma ? ',' : point && '.');
    const doubtful = this.ambiguous[','] ?? this.ambiguous['.'];
    if (known) return known;
    if (!doubtful) return '.';
    const { text, line } = doubtful;
    const remedies = (['.', ','] as const).map(
      (decimalMark) => `For ${MARK_NAMES[decimalMark]}s, ${fileLines(file, { decimalMark })}.`,
    );
    const doubt = `The mark in ${quote(text)} may group thousands or start the decimals, and no other value says which.`;
    if (source.delimiter !== ',' || parseNumber(text) === null)
      throw new FileFault(`${doubt} ${remedies.join(' ')}`, { line, column });
    // Comma-separated files nearly always use a decimal point and no thousands separator, so a warning is enough here.
    file.warn(`${doubt} It was read as a decimal point. ${remedies.join(' ')}`);
    return '.';
  }

  private refuse(cause: string): never {
    const { file, label } = this.table;
    const isGuess = file.settings.columns?.value === undefined;
    const remedy = ` If this column does not hold the events' values, ${columnLines(file, { value: null })}.`;
    throw new BadRow(isGuess ? cause + remedy : cause, label(this.column));
  }
}
