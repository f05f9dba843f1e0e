import { eventCount, propagationCount, totalValue } from '../cascades/projection';
import type { Micros } from '../model/tables';
import type { Snapshot } from '../store/snapshot';
import type { RequestWork } from './work/request-work';

export interface DatasetTotals {
  userCount: number;
  actionCount: number;
  followCount: number;
  eventCount: number;
  propagationCount: number;
  followupCount: number;
  influencerCount: number;
  /** This is the sum over all events, or null for a dataset without values. */
  value: number | null;
}

function oncePerSnapshot<Value>(compute: (snapshot: Snapshot) => Value): (snapshot: Snapshot) => Value {
  const known = new WeakMap<Snapshot, Value>();
  return (snapshot) => {
    const value = known.get(snapshot) ?? compute(snapshot);
    known.set(snapshot, value);
    return value;
  };
}

export const totalsOf = oncePerSnapshot(
  ({ user, action, followCount, projection, followups, ranked, settings }): DatasetTotals => {
    let followupCount = 0;
    for (let key = 0; key < followups.length; key++) followupCount += followups[key];
    return {
      userCount: user.order.length,
      actionCount: action.order.length,
      followCount,
      eventCount: eventCount(projection),
      propagationCount: propagationCount(projection),
      followupCount,
      influencerCount: ranked.length,
      value: settings.hasValues ? totalValue(projection) : null,
    };
  },
);

export const periodOf = ({ snapshot, cache, scheduler }: RequestWork) =>
  cache.perVersion('period', () =>
    scheduler.bySize(snapshot.action.ids.length, 'periodOfEvents', snapshot.projection),
  );

export async function busyUntilOf({ snapshot, cache, scheduler }: RequestWork): Promise<Micros | null> {
  const period = await cache.perVersion('busy period', () =>
    scheduler.bySize(eventCount(snapshot.projection), 'busyPeriodOf', snapshot.projection),
  );
  return period.until;
}
