import { busyPeriodOf } from '../cascades/busy-period';
import type { Projection } from '../cascades/projection';
import { EARLY_1970 } from '../input/read-log';
import { formatTime } from '../model/iso-time';
import { pluralize } from '../model/numbers';

export function warningsAboutStrayTimes(projection: Projection): string[] {
  const { strays } = busyPeriodOf(projection);
  // Outliers near 1 January 1970 get no warning here, because reading the log has already warned of such times.
  if (!strays || Math.abs(strays.farthest) < EARLY_1970) return [];
  return [
    `The log has ${pluralize(strays.count, 'event')} far outside the period of the others, as at ${formatTime(strays.farthest)}. ` +
      'A wrong time changes who came first, so correct or remove such rows if they are mistakes.',
  ];
}
