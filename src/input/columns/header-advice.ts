import { fileLines } from '../advice';
import type { TableFile } from '../formats/source';
import { rolesOf } from './usual-names';

const WRITTEN_DATE = /^(\d{4}[-/]\d\d?[-/]\d|\d\d?[-/.]\d\d?[-/.]\d\d)/;
const EPOCH = /^\d{9,}(\.\d+)?$/;

/**
 * Returns the index of the cell that looks like a time, or -1. Assuming the order user, action, time would not do: the
 * third cell is often a rating, which would then be misread as seconds.
 */
function timePlaceIn(cells: string[]): number {
  const date = cells.findIndex((cell) => WRITTEN_DATE.test(cell));
  return date >= 0 ? date : cells.findLastIndex((cell, column) => column >= 2 && EPOCH.test(cell));
}

/** Returns the sentence that advises a `header` setting for a file whose first row has these cells. */
export function headerAdvice(file: TableFile, cells: string[]): string {
  const timePlace = file.table === 'log' ? timePlaceIn(cells) : -1;
  const roles = rolesOf(file.table).filter(
    ({ name, required }) => required && (name !== 'time' || timePlace < 0),
  );
  const names = cells.map((_, column) =>
    column === timePlace ? 'time' : (roles.shift()?.name ?? `column ${column + 1}`),
  );
  return `If the file has no header, ${fileLines(file, { header: names })}, with the names in the file's order.`;
}
