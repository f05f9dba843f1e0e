import { columnLines, ignoreLines } from '../advice';
import type { ColumnChoice } from '../columns/column-choice';
import type { SourceCell } from '../formats/source';
import { quote, quoteAll } from '../problems';
import { isBlank, isNotFinite, splitAmount } from './written-amount';

const PART =
  '(total|net|gross|order|purchase|line|lineitem|item|sale|sales|transaction|event|payment|amount)';
const MONEY_NAME = new RegExp(
  `^${PART}*(revenue|amount|total|subtotal|sales|price|spend|spent|paid|value|gmv)((in)?(usd|eur|gbp))?$`,
);

/** Says whether at least half of a column's first filled cells look like amounts, be they readable or not. */
function holdsAmounts({ sample }: ColumnChoice, column: number): boolean {
  const cells = sample.rows.map((row) => row[column] ?? '');
  const filled = cells.filter((cell) => typeof cell !== 'string' || !isBlank(cell.trim()));
  const isAmount = (cell: SourceCell) =>
    typeof cell === 'string' && (isNotFinite(cell.trim()) || splitAmount(cell) !== null);
  return 2 * filled.filter(isAmount).length >= filled.length;
}

/**
 * Tells whether a column named "value" should be read as amounts. A log made for an older release may have text in such
 * a column, and must still import.
 */
export const mayBeValue = (choice: ColumnChoice, column: number): boolean =>
  choice.file.settings.verbatim === true || holdsAmounts(choice, column);

/**
 * Warns of columns such as "price" that might hold the events' amounts, for a log that was read with no value column.
 */
export function suggestValue(choice: ColumnChoice): void {
  const { file, label, reference, sample } = choice;
  const named = choice.free(MONEY_NAME).filter((column) => sample.textsIn(column).length > 0);
  const text = named.find((column) => label(column).toLowerCase() === 'value');
  const columns = named.filter((column) => holdsAmounts(choice, column));
  if (text !== undefined) {
    file.warn(
      `The column ${quote(label(text))} was ignored, because most of its cells are not amounts. If it holds the ` +
        `events' values, correct those cells. If not, ${ignoreLines(file, [reference(text)])}.`,
    );
  }
  if (columns.length === 0) return;
  const options = columns
    .slice(0, 3)
    .map(
      (column) =>
        `To read ${quote(label(column))} as the value, ${columnLines(file, { value: reference(column) })}.`,
    );
  file.warn(
    `The events have no values, though ${quoteAll(columns.map(label))} may hold them. ${options.join(' ')} ` +
      `To go without values, ${columnLines(file, { value: null })}.`,
  );
}
