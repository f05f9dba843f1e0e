import { dot, line, plot } from '@observablehq/plot';
import { pluralize } from '../text/numbers';
import type { ChartSize } from '../ui/chart';

export interface Point {
  followupCount: number;
  influencerCount: number;
}

function logAxis(label: string, values: number[]) {
  const max = Math.max(10, ...values);
  const ticks = Array.from({ length: Math.floor(Math.log10(max)) + 1 }, (_, power) => 10 ** power);
  return { type: 'log', label, domain: [1, max], ticks, tickFormat: '~s', tickSize: 0, grid: true } as const;
}

/**
 * Returns the least-squares line, which passes through the mean of the points on log-log axes. The line ends where it
 * falls below one influencer.
 */
function fittedLine(points: Point[], slope: number): Point[] {
  const meanLog = (axis: keyof Point) =>
    points.reduce((sum, point) => sum + Math.log(point[axis]), 0) / points.length;
  const [x, y] = [meanLog('followupCount'), meanLog('influencerCount')];
  return points
    .map(({ followupCount }) => ({
      followupCount,
      influencerCount: Math.exp(y + slope * (Math.log(followupCount) - x)),
    }))
    .filter(({ influencerCount }) => influencerCount >= 1);
}

export function plotDistribution(
  points: Point[],
  slope: number | null,
  { width, height }: ChartSize,
): Element {
  const axes = { x: 'followupCount', y: 'influencerCount' };
  return plot({
    width,
    height,
    marginTop: 28,
    marginLeft: 32,
    marginRight: 12,
    marginBottom: 40,
    inset: 6,
    x: logAxis(
      'Followups',
      points.map((point) => point.followupCount),
    ),
    y: logAxis(
      'Influencers',
      points.map((point) => point.influencerCount),
    ),
    marks: [
      dot(points, {
        ...axes,
        r: 3,
        fill: 'var(--accent)',
        fillOpacity: 0.55,
        title: (point: Point) =>
          `${pluralize(point.influencerCount, 'influencer')} with ${pluralize(point.followupCount, 'followup')}`,
      }),
      line(slope === null ? [] : fittedLine(points, slope), {
        ...axes,
        stroke: 'var(--ink)',
        strokeWidth: 1,
        strokeDasharray: '4 4',
      }),
    ],
  });
}
