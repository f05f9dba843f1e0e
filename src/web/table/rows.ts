import { type InfluencerRoute, type Route, toRow } from '../routing/route';
import { idsOf } from '../text/names';
import { type Lifts, rowKey, type Table } from './queries';

/** A row's `lift` is undefined until the request for lifts has finished. */
export type Row = Table['rows'][number] & { lift: number | null | undefined; to: Route };

export function rowsOf(route: InfluencerRoute, table: Table, lifts: Lifts | undefined): Row[] {
  const liftOf = new Map(lifts?.rows.map((row) => [rowKey(row), row.relativeLift]));
  return table.rows.map((row) => ({
    ...row,
    lift: liftOf.get(rowKey(row)),
    to: toRow(route, idsOf(row.features)),
  }));
}

/** The tree and the sentences show the same rows, so hovering over a row in either highlights that row in both. */
export interface RowsProps {
  rows: Row[];
  hovered: number | undefined;
  setHovered: (position: number | undefined) => void;
}

export const hoverHandlers = (setHovered: RowsProps['setHovered'], position: number) => ({
  onMouseEnter: () => setHovered(position),
  onMouseLeave: () => setHovered(undefined),
  onFocusIn: () => setHovered(position),
  onFocusOut: () => setHovered(undefined),
});
