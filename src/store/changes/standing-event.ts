import type { Block } from '../../cascades/projection';
import { byText } from '../../model/ordering';
import { NOBODY } from '../../model/tables';
import type { EventRow } from './change';

/** What tells apart two rows for the same user and action. */
type TimeAndVia = Pick<EventRow, 'time' | 'via'>;

export const namesSomeone = (via: EventRow['via']): via is string => Boolean(via?.trim());

/** The earlier time stands, and at the very same time the smallest `via` that names someone. */
export function standsBefore(a: TimeAndVia, b: TimeAndVia): boolean {
  if (a.time !== b.time) return a.time < b.time;
  return namesSomeone(a.via) && (!namesSomeone(b.via) || byText(a.via, b.via) < 0);
}

/** Reads a row of a block, or of a log, whose `via` holds keys of these ids. */
export const timeAndViaAt = (
  { time, via }: Pick<Block, 'time' | 'via'>,
  row: number,
  ids: string[],
): TimeAndVia => ({
  time: time[row],
  via: via && via[row] !== NOBODY ? ids[via[row]] : null,
});
