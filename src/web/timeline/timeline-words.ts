import { pluralize } from '../text/numbers';
import { day, formatDateTime } from '../text/times';
import type { TimelineData } from './load-timeline';

export function periodName(start: string, interval: TimelineData['interval']): string {
  const [, month, year] = day(start).split('\u00a0');
  const names = {
    HOUR: `the hour from ${formatDateTime(start)}`,
    DAY: day(start),
    WEEK: `the week from ${day(start)}`,
    MONTH: `${month} ${year}`,
    YEAR: year,
  };
  return names[interval];
}

export function timelineSentence({ periods, interval, end, laterCount }: TimelineData): string {
  const peak = periods.toSorted((a, b) => b.followupCount - a.followupCount).at(0);
  if (!peak) return 'There are no followups.';
  const unit = interval.toLowerCase();
  const later =
    end && laterCount > 0
      ? ` Not drawn: ${pluralize(laterCount, 'followup')} after ${day(end)}, where the data thins out.`
      : '';
  return `Each bar is one ${unit}. The busiest was ${periodName(peak.start, interval)}, with ${pluralize(peak.followupCount, 'followup')}.${later}`;
}
