import type { Dataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { runQuery } from '../client/use-query';
import { type InfluencerRoute, followupSetOf } from '../routing/route';
import { endOf, millisOf } from '../text/times';

const START = graphql(`
  query Start($id: ID!, $scope: Scope, $features: [ID!]!) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        followups(first: 1) {
          totalCount
          nodes {
            time
          }
        }
      }
    }
  }
`);

const TIMELINE = graphql(`
  query Timeline($id: ID!, $scope: Scope, $features: [ID!]!, $interval: Interval!) {
    influencer(id: $id, scope: $scope) {
      user {
        lastActive
      }
      having(features: $features) {
        timeline(interval: $interval) {
          start
          followupCount
        }
      }
    }
  }
`);

const HOUR = 3600;
const INTERVALS = [
  ['HOUR', HOUR],
  ['DAY', 24 * HOUR],
  ['WEEK', 7 * 24 * HOUR],
  ['MONTH', 31 * 24 * HOUR],
] as const;
const MAX_BARS = 150;

/**
 * Loads the followups per period, with the real end of the data. The chart runs to that end, so that it shows when
 * followups have stopped. Followups beyond it are only counted, because one stray time would flatten the chart.
 */
export async function loadTimeline(route: InfluencerRoute, dataset: Dataset, signal?: AbortSignal) {
  const set = followupSetOf(route);
  const followups = (await runQuery(START, set, signal)).influencer?.having.followups;
  const first = followups?.nodes.at(0)?.time;
  const startsLate = first && dataset.busyUntil && millisOf(first) > millisOf(dataset.busyUntil);
  const end = endOf(route.scope, startsLate ? { busyUntil: dataset.lastTime } : dataset);
  const isCut = end !== null && end !== route.scope.until && end !== dataset.lastTime;
  const scope = isCut ? { ...set.scope, until: new Date(millisOf(end) + 1).toISOString() } : set.scope;
  const seconds = first && end ? (millisOf(end) - millisOf(first)) / 1000 : 0;
  const shortest = Math.max(seconds / MAX_BARS, dataset.timeStepSeconds ?? 0);
  const interval = INTERVALS.find(([, length]) => length >= shortest)?.[0] ?? ('YEAR' as const);
  const { influencer } = await runQuery(TIMELINE, { ...set, scope, interval }, signal);
  const periods = influencer?.having.timeline ?? [];
  const drawnCount = periods.reduce((sum, period) => sum + period.followupCount, 0);
  return {
    interval,
    end,
    periods,
    laterCount: (followups?.totalCount ?? 0) - drawnCount,
    lastActive: influencer?.user.lastActive,
  };
}

export type TimelineData = Awaited<ReturnType<typeof loadTimeline>>;
