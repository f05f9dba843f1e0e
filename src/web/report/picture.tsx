import type { ChartSize } from '../ui/chart';

/** A report is rendered once and off the page, so its charts are drawn at once, at the width of the paper. */
export function Picture({ label, draw }: { label: string; draw: (size: ChartSize) => Element }) {
  const chart = draw({ width: 680, height: 210 });
  chart.setAttribute('aria-hidden', 'true');
  return <div class="chart" role="img" aria-label={label} ref={(frame) => frame?.append(chart)} />;
}
