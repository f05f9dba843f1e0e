import { pluralize } from '../../model/numbers';
import { bareName, rolesOf } from '../columns/usual-names';
import { filledWidth, type RowSource, type SourceCell, type SourceRow } from './source';

/**
 * People often omit the comma before an empty last `via` or `since`, so a row may lack a last column with these
 * names.
 */
const MAY_BE_LEFT_OFF = [...rolesOf('log'), ...rolesOf('follows')]
  .filter(({ name }) => name === 'via' || name === 'since')
  .flatMap(({ name, tiers }) => [name, ...tiers[0]]);

/**
 * Returns a function that says why a row does not fit its header. Joining parts and running queries rearrange a row's
 * cells, so they must check it first.
 */
export function shapeChecker({ header, format }: RowSource): (row: SourceRow) => string | undefined {
  const width = filledWidth(header);
  const fewest =
    format !== 'text' ? 0 : width - Number(MAY_BE_LEFT_OFF.includes(bareName(header[width - 1] ?? '')));
  return ({ cells, fault }) => fault ?? widthFault(cells, fewest, width);
}

/** Says why a row has too few or too many cells, if it has. Empty cells beyond the header's width do not count. */
export function widthFault(cells: SourceCell[], fewest: number, width: number): string | undefined {
  const found = cells.length > width ? Math.max(width, filledWidth(cells)) : cells.length;
  if (found >= fewest && found <= width) return undefined;
  return `The row has ${pluralize(found, 'cell')}, but the header has ${width}.`;
}

/** Recognises a row that repeats the header, as happens when several files are concatenated. */
export function repeatsHeader({ header, format }: RowSource, { cells }: SourceRow): boolean {
  if (cells[0] !== header[0] || filledWidth(header) < 2 || format.startsWith('JSON')) return false;
  return header.every((name, at) => !name || cells[at] === name);
}
