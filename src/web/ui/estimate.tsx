import { type Estimate, formatAmount, roundEstimate } from '../../model/estimates';
import { withUnit } from '../text/numbers';
import './estimate.css';

interface EstimateProps {
  estimate: Estimate;
  /** The unit follows the figure. It is a currency or a plural noun. */
  unit?: string | null;
  /** A stacked estimate has its range on a second line, which suits a table's cell. */
  stacked?: boolean;
}

/** Writes an estimate such as "about 1,200 USD (900 to 1,500)". One with no range is a record, and is written exactly. */
export function EstimateText({ estimate: exact, unit, stacked }: EstimateProps) {
  const { estimate, low, high } = roundEstimate(exact);
  const range = low !== high && `${formatAmount(low)} to ${formatAmount(high)}`;
  return (
    <span class={stacked ? 'estimate stacked' : 'estimate'}>
      {!stacked && exact.low !== exact.high && 'about '}
      <strong>{withUnit(estimate, unit)}</strong>
      {range && <span class="estimate-range"> {stacked ? range : `(${range})`}</span>}
    </span>
  );
}

interface RangeBarProps {
  estimate: Estimate;
  /** The bar's right edge stands for `max`, and its left edge for `min`. Bars in one list share both. */
  max: number;
  min?: number;
  /** A tick is drawn at this value, such as a fee. */
  mark?: number;
  /** A doubtful estimate, such as one under a caution, is drawn in grey. */
  isDoubtful?: boolean;
}

/**
 * Draws an estimate as a bar that is solid as far as it is certain, and pale across its range. The bar is hidden from
 * screen readers, because its numbers are always written beside it.
 */
export function RangeBar({
  estimate: { estimate, low, high },
  max,
  min = 0,
  mark,
  isDoubtful,
}: RangeBarProps) {
  const place = (amount: number) =>
    max > min ? 100 * Math.min(1, Math.max(0, (amount - min) / (max - min))) : 0;
  // Refunds can put an estimate's three figures out of order.
  const [left, right] = [place(Math.min(low, high)), place(Math.max(low, high))];
  const zero = place(0);
  const [start, end] = [Math.min(zero, right), Math.max(zero, left)];
  return (
    <span class={isDoubtful ? 'range-bar doubtful' : 'range-bar'} aria-hidden="true">
      <span class="range-certain" style={{ left: `${start}%`, width: `${end - start}%` }} />
      <span class="range-band" style={{ left: `${left}%`, width: `${right - left}%` }} />
      {mark !== undefined && <span class="range-mark" style={{ left: `${place(mark)}%` }} />}
      <span class="range-estimate" style={{ left: `${place(estimate)}%` }} />
    </span>
  );
}
