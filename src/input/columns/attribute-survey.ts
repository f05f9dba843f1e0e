import type { AttributeSetting } from '../../model/attribute-setting';
import { cleanValue, detachedCopy, isSheetError } from '../../model/values';
import type { SourceCell, TableFile } from '../formats/source';
import { DISTINCT_LIMIT } from '../limits';
import { quote } from '../problems';
import { filledText, type TableSample } from './sample';
import { holdsBareLists, holdsIntervals, parseWrittenList } from './written-list';

/** Once a column has this many different values without a digit, it counts as text and its survey can stop. */
const ENOUGH_WORDS = 30;

/**
 * Collects an attribute's values in a first pass over the table, so that its format can be decided before the real
 * read.
 */
export class AttributeSurvey {
  /** An attribute usually has one column. Columns that share a name form one attribute with several values. */
  readonly columns: number[] = [];
  /** Maps each different value to the first line that has it. */
  readonly values = new Map<string, number>();
  /** This is true if dataset.json declares the attribute to hold numbers or dates. */
  readonly isDeclared: boolean;
  /** Holds the spreadsheet errors, such as #REF!, that were found in the attribute's cells. */
  readonly errors = new Set<string>();
  hasWrittenLists = false;
  private readonly readsLists: boolean;
  private words = 0;
  /** Tells whether unquoted text such as `[a, b]` is a list in this column. The first filled cell decides it. */
  private isBare?: boolean;

  constructor(
    readonly id: string,
    readonly label: string,
    readonly setting: AttributeSetting,
    private readonly file: TableFile,
    private readonly sample: TableSample,
  ) {
    this.readsLists = file.settings.listSeparator !== '' && !file.settings.verbatim;
    const { kind, ranges, cuts } = setting;
    this.isDeclared = kind !== 'category' && (kind ?? ranges ?? cuts) !== undefined;
  }

  get isText(): boolean {
    if (this.isDeclared) return false;
    return (
      this.setting.kind === 'category' || this.file.settings.verbatim === true || this.words >= ENOUGH_WORDS
    );
  }

  valuesIn(cells: SourceCell[]): string[] {
    const { listSeparator = '|', decimalMark, verbatim } = this.file.settings;
    const values: string[] = [];
    for (const column of this.columns) {
      const cell = this.unlisted(cells[column] ?? [], column);
      const isList =
        typeof cell === 'string' && listSeparator !== '' && !verbatim && cell.includes(listSeparator);
      if (isList && listSeparator === decimalMark && /^\s*[+-]?\d+[.,]\d+\s*$/.test(cell)) {
        this.file.warn(
          `"${listSeparator}" is both the decimal mark and the list separator, so numbers in ${quote(this.label)} were split in two.`,
        );
      }
      for (const text of typeof cell !== 'string' ? cell : isList ? cell.split(listSeparator) : [cell]) {
        const value = verbatim ? text : cleanValue(text);
        if (value === null) continue;
        if (!verbatim && isSheetError(value)) this.errors.add(value);
        else values.push(value.toWellFormed());
      }
    }
    return values;
  }

  add(cells: SourceCell[], line: number): void {
    if (this.isText) return;
    for (const value of this.valuesIn(cells)) {
      if (this.values.has(value) || this.values.size === DISTINCT_LIMIT) continue;
      this.values.set(detachedCopy(value), line);
      if (!/\p{Nd}/u.test(value)) this.words++;
    }
  }

  /** Returns the items of a cell that is written as a list, and returns any other cell unchanged. */
  private unlisted(cell: string | string[], column: number): string | string[] {
    if (typeof cell !== 'string' || cell === '' || !this.readsLists) return cell;
    if (this.isBare === undefined && filledText(cell) !== '') {
      const texts = [cell, ...this.sample.textsIn(column)];
      this.isBare = holdsBareLists(texts) && !holdsIntervals(texts);
    }
    const items = parseWrittenList(cell, this.isBare ?? false);
    if (items) this.hasWrittenLists = true;
    return items ?? cell;
  }
}
