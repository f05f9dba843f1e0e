import { pluralize } from '../../model/numbers';
import { bareName, rolesOf } from '../columns/usual-names';
import { filledWidth, type RowSource, type SourceRow } from './source';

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
  return ({ cells, fault }) => {
    if (fault !== undefined) return fault;
    const found = cells.length > width ? Math.max(width, filledWidth(cells)) : cells.length;
    return found < fewest || found > width
      ? `The row has ${pluralize(found, 'cell')}, but the header has ${width}.`
      : undefined;
  };
}

/** Recognises a row that repeats the header, as happens when several files are concatenated. */
export function isHeaderAgain({ header }: RowSource, { cells }: SourceRow): boolean {
  return (
    cells[0] === header[0] && header.length > 1 && header.every((name, at) => !name || cells[at] === name)
  );
}
