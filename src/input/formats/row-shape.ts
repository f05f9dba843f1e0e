import { pluralize } from '../../model/numbers';
import { bareName, rolesOf } from '../columns/usual-names';
import { filledWidth, type RowSource, type SourceRow } from './source';

/** People leave off the comma before an empty last `via` or `since`. */
const MAY_BE_LEFT_OFF = [...rolesOf('log'), ...rolesOf('follows')]
  .filter(({ name }) => name === 'via' || name === 'since')
  .flatMap(({ name, tiers }) => [name, ...tiers[0]]);

/** Gives the reason why a row does not fit its header, if any. It is for rows whose cells are about to be moved. */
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

/** Files joined end to end repeat their header. */
export function isHeaderAgain({ header }: RowSource, { cells }: SourceRow): boolean {
  return (
    cells[0] === header[0] && header.length > 1 && header.every((name, at) => !name || cells[at] === name)
  );
}
