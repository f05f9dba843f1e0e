import { areaY, dot, lineY, plot, ruleX, ruleY, text } from '@observablehq/plot';
import { formatAmount } from '../../model/estimates';
import { millisOf } from '../text/times';
import type { ChartSize } from '../ui/chart';
import type { Readout } from './queries';

const HOUR = 3_600_000;

/** Draws how many followers had come at each moment, beside how many would have come anyway. */
export function plotReadout(
  { timeline, start, windowSeconds, expectedCount }: Readout,
  { width, height }: ChartSize,
): Element {
  const [unit, millis] = windowSeconds > 48 * 3600 ? ['Days', 24 * HOUR] : ['Hours', HOUR];
  const points = timeline.map(({ time, followerCount, expectedCount }) => ({
    x: (millisOf(time) - millisOf(start)) / millis,
    came: followerCount,
    anyway: expectedCount ?? 0,
  }));
  const end = points[points.length - 1];
  // The labels move apart, so that they stay readable where the two lines meet.
  const above = end.came >= end.anyway ? -7 : 7;
  const label = (y: number, words: string, fill: string, dy: number) =>
    text([`${formatAmount(Math.round(y))} ${words}`], {
      x: end.x,
      y,
      dx: 10,
      dy,
      textAnchor: 'start',
      fill,
      fontWeight: 600,
    });
  return plot({
    width,
    height,
    marginTop: 28,
    marginLeft: 36,
    marginRight: 92,
    marginBottom: 38,
    x: { label: `${unit} after the first post`, ticks: width / 130, tickSize: 0, labelArrow: false },
    y: { label: 'Followers so far', ticks: 4, tickSize: 0, grid: true, labelArrow: false },
    marks: [
      ruleY([0], { stroke: 'var(--edge)' }),
      areaY(points, { x: 'x', y1: 'anyway', y2: 'came', fill: 'var(--accent-soft)', fillOpacity: 0.45 }),
      lineY(points, {
        x: 'x',
        y: 'anyway',
        stroke: 'var(--muted)',
        strokeWidth: 1.5,
        strokeDasharray: '4 4',
      }),
      lineY(points, { x: 'x', y: 'came', stroke: 'var(--accent)', strokeWidth: 2 }),
      ruleX([expectedCount], { x: end.x, y1: 'low', y2: 'high', stroke: 'var(--muted)', strokeWidth: 3 }),
      dot([end], { x: 'x', y: 'came', r: 4, fill: 'var(--accent)' }),
      label(end.came, 'came', 'var(--accent)', above),
      label(end.anyway, 'anyway', 'var(--muted)', -above),
    ],
  });
}
