import { stringify } from 'csv-stringify/sync';
import type { CsvCell } from './feeds';

const guardFormula = (text: string) => (/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);

/** Unless `raw` is set, text that a spreadsheet would run as a formula gets an apostrophe in front. */
export const csvText = (rows: CsvCell[][], raw: boolean): string =>
  stringify(rows, {
    record_delimiter: 'windows',
    // Semicolons and tabs are quoted too, or a spreadsheet that splits on them could start a cell mid-text.
    quoted_match: /[\n\r;\t]/,
    cast: raw ? {} : { string: guardFormula },
  });
