import { parseNumber } from '../../model/values';
import { requiredRolesIn } from '../columns/column-choice';
import { FileFault } from '../problems';
import type { TextRow } from './row-splitter';
import { isFilled, filledWidth, type TableFile } from './source';

/** The header must be among this many lines at the top of a file. */
export const HEAD_LINES = 100;

/**
 * Finds the header among a file's first non-blank rows. If none fits, it returns the likeliest row for the error to
 * show.
 */
export function findHeader<Candidate extends TextRow & { delimiter?: string }>(
  rows: Candidate[],
  file: TableFile,
): Candidate {
  if (rows.length === 0) throw new FileFault('The file is empty.');
  const filled = (row: Candidate) => row.cells.filter(isFilled).length;
  let best = rows[0];
  let bestRoles = requiredRolesIn(best.cells, file);
  for (let index = 1; index < rows.length; index++) {
    const row = rows[index];
    const roles = requiredRolesIn(row.cells, file);
    const afterBlank = row.line > rows[index - 1].line + 1;
    const isTitle = (above: Candidate) =>
      filled(above) === 1 || (filled(above) < filled(row) && above.delimiter === row.delimiter);
    // One cell that matches a known column name does not prove that a row is the header, since "user" may be a value.
    // Such a row must also contain no numbers, and follow a blank line or nothing but titles.
    const startsTable =
      row.cells.every((cell) => parseNumber(cell) === null) &&
      (afterBlank || rows.slice(0, index).every(isTitle));
    const isWider =
      filledWidth(row.cells) > filledWidth(best.cells) && (afterBlank || filledWidth(best.cells) === 1);
    if (roles > bestRoles ? roles > 1 || startsTable : roles === bestRoles && startsTable && isWider) {
      best = row;
      bestRoles = roles;
    }
  }
  return best;
}
