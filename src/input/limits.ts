import { pluralize } from '../model/numbers';
import { FileFault } from './problems';

/** The limits on a cell and on a line are counted in characters. */
export const CELL_LIMIT = 1_000_000;
export const LINE_LIMIT = 16_000_000;
export const COLUMN_LIMIT = 2_000;
/**
 * This limits the number of users, of actions and of one attribute's values, since a JavaScript Map holds little
 * more.
 */
export const DISTINCT_LIMIT = 16_000_000;

const UNPACKED_LIMIT = 64 * 2 ** 30;
const ALWAYS_UNPACKED = 64 * 2 ** 20;
const PACKING_LIMIT = 200;

export const LONG_CELL = `A cell is longer than the limit of ${pluralize(CELL_LIMIT, 'character')}.`;
export const LONG_LINE = `The line is longer than the limit of ${pluralize(LINE_LIMIT, 'character')}.`;
export const MANY_COLUMNS = `The table has more than the limit of ${pluralize(COLUMN_LIMIT, 'column')}.`;

/** Real tables shrink 3 to 30 times, so the ratio stops a decompression bomb long before the size would. */
export function checkUnpackedSize(unpacked: number, packed: number): void {
  if (unpacked > UNPACKED_LIMIT) throw new FileFault('The file unpacks to more than the limit of 64 GiB.');
  if (unpacked > ALWAYS_UNPACKED && unpacked > packed * PACKING_LIMIT) {
    throw new FileFault(
      `The file unpacks to more than 64 MiB and over ${PACKING_LIMIT} times its size, which is the limit.`,
    );
  }
}
