import { Info } from 'luxon';
import type { Micros } from '../../model/tables';

const DAY = 86_400_000_000;

/**
 * Returns a function that converts a zone's local time, parsed as if it were UTC, to the real time. When the clocks
 * go back, a repeated hour is taken as the first. When they go forward, a skipped hour uses the earlier offset.
 */
export function fromWallClock(zoneName: string | undefined): (shown: Micros) => Micros {
  if (zoneName === undefined) return (shown) => shown;
  const zone = Info.normalizeZone(zoneName);
  const offsetAt = (time: Micros) => Math.round(zone.offset(Math.floor(time / 1000)) * 60) * 1e6;
  // Luxon is slow to find an offset, so the offsets before and after each day are cached. On most days they are
  // equal.
  const offsetsAround = new Map<number, [number, number]>();
  return (shown) => {
    const day = Math.floor(shown / DAY);
    let offsets = offsetsAround.get(day);
    if (!offsets) offsetsAround.set(day, (offsets = [offsetAt((day - 1) * DAY), offsetAt((day + 2) * DAY)]));
    const [before, after] = offsets;
    const isAfter =
      before !== after && offsetAt(shown - before) !== before && offsetAt(shown - after) === after;
    return shown - (isAfter ? after : before);
  };
}
