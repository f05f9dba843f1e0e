import type { FollowupColumns } from '../cascades/cells';
import type { Attribute, Feature } from '../features/dictionary';
import type { Micros, Side } from '../model/tables';
import type { Interval, TimelinePeriod } from '../statistics/timeline';
import type { FeatureOrder } from './breakdown';
import type { DatasetView } from './dataset-view';
import type { FollowupSet } from './followup-set';
import type { LazyList } from './list';
import { gather } from './keys';
import { type SelectedFollowups, stepsToRead } from './selection';

// These functions list a set's followups, followers, actions and features.

export interface Followup {
  action: number;
  follower: number;
  influencer: number;
  hops: number;
  time: Micros;
  delay: Micros;
  value: number | null;
}

// These constants estimate the steps of work per item. A breakdown reads the features of the follower and the action.
const STEPS_TO_SORT = 50;
export const STEPS_TO_ORDER = 10;
const STEPS_TO_BREAK_DOWN = 4;

export async function breakdownOf(
  set: FollowupSet,
  attribute: Attribute | null,
  order: FeatureOrder = 'FOLLOWUPS',
): Promise<LazyList<{ feature: Feature; set: FollowupSet }>> {
  const { scheduler, snapshot } = set.view;
  const { index, features } = snapshot.dictionary;
  const name = `breakdown:${attribute?.id ?? ''}${order === 'FOLLOWUPS' ? '' : `:${order}`}`;
  const [counts, rows] = await Promise.all([
    set.counts(),
    set.perVersion(name, async (selection) => {
      const network = order === 'DISTINCTIVE' ? await set.networkCube() : null;
      const steps =
        STEPS_TO_BREAK_DOWN * (stepsToRead(selection) + features.length + (network?.weight.length ?? 0));
      const allowed = set.openFeatures(attribute && [attribute]);
      return scheduler.bySize(steps, 'breakDown', index, selection, allowed, network);
    }),
  ]);
  const at = (place: number) => {
    const feature = features[rows.feature[place]];
    const holders = feature.attribute.side === 'user' ? 'followerCount' : 'actionCount';
    const known = { ...counts, [holders]: rows.holderCount[place], followupCount: rows.followupCount[place] };
    return { feature, set: set.narrow([feature.number], known) };
  };
  return { key: `${set.key}/${name}`, length: rows.feature.length, at };
}

export const timelineOf = (set: FollowupSet, interval: Interval): Promise<TimelinePeriod[]> =>
  set.perVersion(`timeline:${interval}`, async ({ cell }) => {
    const { time } = await set.cells();
    return set.view.scheduler.bySize(STEPS_TO_ORDER * cell.length, 'timelineOfCells', time, cell, interval);
  });

const keysOn = (side: Side, selection: SelectedFollowups) =>
  side === 'user' ? selection.follower : selection.action;

/** Lists the followers or the actions that occur in the set, with the most followups first. */
export async function tallyOf(
  set: FollowupSet,
  side: Side,
): Promise<LazyList<{ key: number; followupCount: number }>> {
  const { scheduler, snapshot } = set.view;
  const { place } = snapshot[side];
  const { keys, counts } = await set.perVersion(`tally:${side}`, (selection) =>
    scheduler.bySize(STEPS_TO_ORDER * selection.cell.length, 'tallyKeys', keysOn(side, selection), place),
  );
  return {
    key: `${set.key}/${side}`,
    length: keys.length,
    at: (at) => ({ key: keys[at], followupCount: counts[at] }),
  };
}

/** Lists a set's followups, oldest first. `only` keeps the followups of one follower or one action. */
export async function followupsOf(
  set: FollowupSet,
  only: Partial<Record<Side, number>> = {},
): Promise<LazyList<Followup>> {
  const { memory, scheduler } = set.view;
  const name = `followups:${only.user}:${only.action}`;
  const listed = await set.perVersion(name, async (selection) => {
    const [cells, places] = await Promise.all([set.cells(), cellsWith(set, selection, only)]);
    const picked = memory.hold(await scheduler.bySize(places.length, 'pickFollowups', cells, places));
    return sortFollowups(set.view, picked);
  });
  return listFollowups(set.view, `${set.key}/${name}`, listed);
}

export function sortFollowups({ scheduler, snapshot }: DatasetView, followups: FollowupColumns) {
  const { userPlace, actionPlace } = snapshot.network;
  const steps = STEPS_TO_SORT * followups.time.length;
  return scheduler.bySize(steps, 'inListOrder', followups, { userPlace, actionPlace });
}

export function listFollowups(
  { snapshot }: DatasetView,
  key: string,
  listed: FollowupColumns,
): LazyList<Followup> {
  const at = (place: number) => ({
    action: listed.action[place],
    follower: listed.follower[place],
    influencer: listed.influencer[place],
    hops: listed.hops[place],
    time: listed.time[place],
    delay: listed.delay[place],
    value: snapshot.settings.hasValues ? (listed.value?.[place] ?? 0) : null,
  });
  return { key, length: listed.time.length, at };
}

async function cellsWith(
  set: FollowupSet,
  selection: SelectedFollowups,
  only: Partial<Record<Side, number>>,
): Promise<Uint32Array> {
  const side = only.user === undefined ? 'action' : 'user';
  const key = only[side];
  if (key === undefined) return selection.cell;
  const { cache, scheduler, snapshot } = set.view;
  const keyCount = snapshot[side].ids.length;
  const { start, rows } = await cache.perRequest(`${set.key}/by ${side}`, () =>
    scheduler.bySize(selection.cell.length + keyCount / 2, 'groupRows', keysOn(side, selection), keyCount),
  );
  const places = rows.subarray(start[key], start[key + 1]);
  const isBoth = side === 'user' && only.action !== undefined;
  return gather(
    selection.cell,
    isBoth ? places.filter((at) => selection.action[at] === only.action) : places,
  );
}
