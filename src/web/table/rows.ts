import type { Route } from '../routing/route';
import type { Table } from './queries';

/** `lift` is undefined until it has loaded. */
export type Row = Table['rows'][number] & { lift: number | null | undefined; to: Route };

/** The tree and the sentences show the same rows, and light up the one that is pointed at in either. */
export interface RowsProps {
  rows: Row[];
  pointed: number | undefined;
  point: (position: number | undefined) => void;
}

export const pointing = (point: RowsProps['point'], position: number) => ({
  onMouseEnter: () => point(position),
  onMouseLeave: () => point(undefined),
  onFocusIn: () => point(position),
  onFocusOut: () => point(undefined),
});
