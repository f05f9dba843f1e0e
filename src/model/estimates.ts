/** An estimate comes with a range that should hold the truth nine times in ten. */
export interface Estimate {
  estimate: number;
  low: number;
  high: number;
}

export const ESTIMATE_FIGURES = ['estimate', 'low', 'high'] as const;

export const estimateOf = (figure: (name: keyof Estimate) => number): Estimate => ({
  estimate: figure('estimate'),
  low: figure('low'),
  high: figure('high'),
});

export const NOTHING = estimateOf(() => 0);

/** Keeps two significant digits, which is as many as most estimates can vouch for. */
export const roughly = (amount: number, digits = 2): number => Number(amount.toPrecision(digits));

/** Writes an amount such as "1,234.50 EUR". A whole amount has no decimals. */
export function formatAmount(amount: number, currency?: string | null): string {
  const isTiny = Math.abs(amount) < 0.1;
  const cents = Number.isInteger(amount) || !currency ? 0 : 2;
  const digits = isTiny
    ? { maximumSignificantDigits: 2 }
    : { minimumFractionDigits: cents, maximumFractionDigits: 2 };
  // Adding zero turns -0 into 0.
  return (amount + 0).toLocaleString('en-US', digits) + (currency ? ` ${currency}` : '');
}

/** Rounds an estimate and its range to two significant digits, or to three if both ends would otherwise be equal. */
export function roundEstimate(figures: Estimate): Estimate {
  if (figures.low === figures.high) return figures;
  const digits = roughly(figures.low) === roughly(figures.high) ? 3 : 2;
  return estimateOf((name) => roughly(figures[name], digits));
}

/**
 * Writes an estimate such as "about 1,200 (900 to 1,500)". If `low` equals `high`, the figure is certain and is written
 * exactly.
 */
export function formatEstimate(figures: Estimate, currency?: string | null): string {
  const { estimate, low, high } = roundEstimate(figures);
  if (figures.low === figures.high) return formatAmount(estimate, currency);
  if (estimate === 0 && low === 0) return `none (at most ${formatAmount(high, currency)})`;
  // Refunds can make an amount negative, which puts `low` above `high`, so the two ends are sorted.
  const [least, most] = [low, high].sort((a, b) => a - b).map((end) => formatAmount(end));
  const range = low === high ? '' : ` (${least} to ${most})`;
  return `about ${formatAmount(estimate, currency)}${range}`;
}
