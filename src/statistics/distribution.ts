import { sum } from '../model/numbers';
import { fitPowerLaw } from './power-law';

export interface DistributionPoint {
  followupCount: number;
  influencerCount: number;
}

export interface Distribution {
  /** The points are sorted by ascending `followupCount`. */
  points: DistributionPoint[];
  /** This is the slope of the least-squares line on log-log axes, or null with fewer than two points. */
  slope: number | null;
  alpha: number | null;
  xMin: number | null;
}

/** Counts the influencers who have each number of followups, and fits a power law to the counts in two ways. */
export function distribution(followupCounts: ArrayLike<number>): Distribution {
  const influencerCounts = new Map<number, number>();
  for (let user = 0; user < followupCounts.length; user++) {
    const count = followupCounts[user];
    if (count > 0) influencerCounts.set(count, (influencerCounts.get(count) ?? 0) + 1);
  }
  const points = [...influencerCounts]
    .map(([followupCount, influencerCount]) => ({ followupCount, influencerCount }))
    .sort((a, b) => a.followupCount - b.followupCount);
  const fit = fitPowerLaw(
    points.map((point) => point.followupCount),
    points.map((point) => point.influencerCount),
  );
  return { points, slope: logLogSlope(points), alpha: fit?.alpha ?? null, xMin: fit?.xMin ?? null };
}

function logLogSlope(points: DistributionPoint[]): number | null {
  if (points.length < 2) return null;
  const xs = centred(points.map((point) => Math.log(point.followupCount)));
  const ys = centred(points.map((point) => Math.log(point.influencerCount)));
  return sum(xs.map((x, at) => x * ys[at])) / sum(xs.map((x) => x * x));
}

function centred(values: number[]): number[] {
  const mean = sum(values) / values.length;
  return values.map((value) => value - mean);
}
