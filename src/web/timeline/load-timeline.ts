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
 * Loads the followups per period, with the end of the data. The chart runs to that end,
 * so that it shows when followups have stopped.
 */
export async function loadTimeline(route: InfluencerRoute, dataset: Dataset, signal?: AbortSignal) {
  const set = followupSetOf(route);
  const first = (await runQuery(START, set, signal)).influencer?.having.followups.nodes.at(0)?.time;
  const end = endOf(route.scope, dataset);
  const seconds = first && end ? (millisOf(end) - millisOf(first)) / 1000 : 0;
  const shortest = Math.max(seconds / MAX_BARS, dataset.timeStepSeconds ?? 0);
  const interval = INTERVALS.find(([, length]) => length >= shortest)?.[0] ?? ('YEAR' as const);
  const { influencer } = await runQuery(TIMELINE, { ...set, interval }, signal);
  return {
    interval,
    end,
    periods: influencer?.having.timeline ?? [],
    lastActive: influencer?.user.lastActive,
  };
}

export type TimelineData = Awaited<ReturnType<typeof loadTimeline>>;
