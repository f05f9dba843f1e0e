import { plot, rectY, ruleX, ruleY, text, utcInterval } from '@observablehq/plot';
import { pluralize } from '../text/numbers';
import { millisOf } from '../text/times';
import type { ChartSize } from '../ui/chart';
import type { TimelineData } from './load-timeline';
import { periodName } from './timeline-words';

const STEPS = { HOUR: 'hour', DAY: 'day', WEEK: 'monday', MONTH: 'month', YEAR: 'year' } as const;

export function plotTimeline(
  { periods, interval, end, lastActive }: TimelineData,
  { width, height }: ChartSize,
): Element {
  const step = utcInterval(STEPS[interval]);
  const bars = periods.map(({ start, followupCount }) => ({
    from: millisOf(start),
    to: +step.offset(new Date(start)),
    followupCount,
    title: `${pluralize(followupCount, 'followup')} in ${periodName(start, interval)}`,
  }));
  const [first, last] = [bars.at(0)?.from ?? 0, Math.max(bars.at(-1)?.to ?? 0, end ? millisOf(end) : 0)];
  const left = (lastActive ? [millisOf(lastActive)] : []).filter((time) => time >= first && time <= last);
  const max = Math.max(1, ...bars.map((bar) => bar.followupCount));
  return plot({
    width,
    height,
    marginTop: 20,
    marginLeft: 32,
    marginRight: 16,
    marginBottom: 36,
    x: { type: 'utc', domain: [first, last], ticks: Math.round(width / 80), label: null },
    y: { label: null, nice: true, ticks: Math.min(3, max), tickFormat: '~s', tickSize: 0, grid: true },
    marks: [
      rectY(bars, { x1: 'from', x2: 'to', y: 'followupCount', fill: 'var(--accent)', title: 'title' }),
      ruleY([0]),
      ruleX(left, { strokeDasharray: '3 3' }),
      text(left, {
        x: (time: number) => time,
        text: () => 'last active',
        frameAnchor: 'top',
        dy: -16,
        textAnchor: left[0] > (first + last) / 2 ? 'end' : 'start',
      }),
    ],
  });
}
