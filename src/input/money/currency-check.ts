import { ignoreLines } from '../advice';
import type { SourceRow } from '../formats/source';
import { FileFault, quote } from '../problems';
import type { TableReader } from '../table-reader';
import { isCurrencyMark, isSameCurrency } from './currencies';

interface Sighting {
  mark: string;
  line: number;
  column: number;
}

/** Refuses a log whose values are in several currencies, by the marks in its amounts and by its currency column. */
export class CurrencyCheck {
  private readonly currencyColumn: number | undefined;
  private readonly inColumn = new Map<string, Sighting>();
  private readonly inAmounts = new Map<string, Sighting>();

  constructor(
    private readonly table: TableReader,
    private readonly valueColumn: number,
  ) {
    this.currencyColumn = table.choice.free(/^(order|transaction)?currency(code)?$/).at(0);
  }

  add({ cells, line }: SourceRow, mark: string | undefined): void {
    const { currencyColumn: column, inAmounts, inColumn } = this;
    if (mark !== undefined && !inAmounts.has(mark))
      inAmounts.set(mark, { mark, line, column: this.valueColumn });
    const cell = column === undefined ? undefined : cells[column];
    if (column === undefined || typeof cell !== 'string' || inColumn.has(cell)) return;
    const named = [cell.trim(), cell.trim().toUpperCase()].find(isCurrencyMark);
    if (named !== undefined) inColumn.set(cell, { mark: named, line, column });
  }

  /** Returns the mark that the values have, if they have any. */
  finish(): string | undefined {
    const { file, label, choice } = this.table;
    const sightings = [...this.inColumn.values(), ...this.inAmounts.values()];
    if (sightings.length === 0) return undefined;
    const { currency } = file.settings;
    const [first] = sightings;
    const named = currency ?? (this.inColumn.size > 0 ? first.mark : undefined);
    const other = sightings.find(({ mark }) => !isSameCurrency(mark, currency ?? first.mark, named));
    if (!other) return first.mark;
    const before =
      currency === undefined
        ? `an earlier one is in ${quote(first.mark)}`
        : `dataset.json names the currency ${quote(currency)}`;
    const ifConverted =
      other.column === this.currencyColumn
        ? ` If they are converted already, ${ignoreLines(file, [choice.reference(other.column)])}.`
        : '';
    throw new FileFault(
      `This value is in ${quote(other.mark)}, but ${before}. Different currencies cannot be added up, so convert the values to one.${ifConverted}`,
      { line: other.line, column: label(other.column) },
    );
  }
}
