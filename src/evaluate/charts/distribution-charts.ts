import { withCommas } from '../../model/numbers';
import type { DistributionPoint } from '../../statistics/distribution';
import { type Chart, type ChartMaker, COLORS, logAxis, type Plot } from './chart';

type Point = [followups: number, influencers: number];

interface Fit {
  label: string;
  line: Point[];
}

function scatter(
  Plot: Plot,
  label: string,
  points: Point[],
  fit: Fit | null,
): Omit<Chart, 'title' | 'subtitle'> {
  if (points.length === 0) return { legend: [], options: null };
  const [followups, influencers] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return {
    legend: [
      { label: 'Observed', color: COLORS.blue, symbol: 'circle' },
      ...(fit ? [{ label: fit.label, color: COLORS.red, symbol: 'square' } as const] : []),
    ],
    options: {
      x: logAxis('Followups', followups),
      y: logAxis(label, influencers),
      marks: [
        Plot.dot(points, { fill: COLORS.blue, fillOpacity: 0.55, r: 2.5 }),
        fit && Plot.line(fit.line, { stroke: COLORS.red, strokeWidth: 2, clip: true }),
      ],
    },
  };
}

/** A least-squares line passes through the mean of its points, which on log axes is the geometric mean. */
function leastSquares(points: Point[], slope: number): Fit {
  const [meanX, meanY] = [0, 1].map((axis) =>
    Math.exp(points.reduce((sum, point) => sum + Math.log(point[axis]), 0) / points.length),
  );
  return {
    label: `Least squares: slope ${slope.toFixed(3)}`,
    line: [points[0], points[points.length - 1]].map(([x]) => [x, meanY * (x / meanX) ** slope]),
  };
}

/** Subtracting 0.5 makes the continuous power law a close approximation of the discrete one that was fitted. */
function powerLaw(points: Point[], alpha: number, xMin: number): Fit {
  const tail = points.filter(([x]) => x >= xMin);
  const [[, tailSize]] = tail;
  return {
    label: `Maximum likelihood: alpha ${alpha.toFixed(3)} from xMin ${withCommas(xMin)}`,
    line: tail.map(([x]) => [x, tailSize * ((x - 0.5) / (xMin - 0.5)) ** (1 - alpha)]),
  };
}

function atLeast(points: DistributionPoint[]): Point[] {
  let total = 0;
  return points
    .toReversed()
    .map((point): Point => [point.followupCount, (total += point.influencerCount)])
    .reverse();
}

export const distributionChart: ChartMaker = ({ distribution }, Plot) => {
  const { slope } = distribution;
  const points = distribution.points.map((point): Point => [point.followupCount, point.influencerCount]);
  return {
    title: 'Distribution of followups',
    subtitle: 'How many influencers have exactly each number of followups.',
    ...scatter(Plot, 'Influencers', points, slope === null ? null : leastSquares(points, slope)),
  };
};

export const tailChart: ChartMaker = ({ distribution }, Plot) => {
  const { alpha, xMin } = distribution;
  const points = atLeast(distribution.points);
  const fit = alpha === null || xMin === null ? null : powerLaw(points, alpha, xMin);
  return {
    title: 'Tail of the distribution',
    subtitle: 'How many influencers have at least each number of followups.',
    ...scatter(Plot, 'Influencers with at least that many', points, fit),
  };
};
