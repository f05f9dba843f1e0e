import type { Dataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { runQuery } from '../client/use-query';
import type { CampaignRoute } from '../routing/route';
import { idsOf, type Named } from '../text/names';
import { millisOf } from '../text/times';
import type { Periods } from './split';

const MEMBERS = graphql(`
  fragment Members on Group {
    followupCount
    members(first: $count) {
      nodes {
        influencer {
          user {
            id
            name
          }
        }
      }
    }
  }
`);

const PICKS = graphql(
  `
    query Picks(
      $earlier: Scope
      $later: Scope
      $count: Int!
      $ownFeatures: Candidates
      $where: Candidates
      $windowSeconds: Float
    ) {
      seeds(scope: $earlier, count: $count, where: $where, windowSeconds: $windowSeconds) {
        ...Members
      }
      influencers(scope: $earlier, where: $ownFeatures, first: $count) {
        nodes {
          user {
            id
            name
          }
        }
      }
      hindsight: seeds(scope: $later, where: $ownFeatures, count: $count) {
        ...Members
      }
    }
  `,
  [MEMBERS],
);

const LATER_FOLLOWUPS = graphql(`
  query Brought($ids: [ID!], $later: Scope) {
    group(ids: $ids, scope: $later) {
      followupCount
    }
  }
`);

export interface Team {
  users: Named[];
  /** The team's followups are counted in the later period only. */
  followupCount: number;
}

export interface Backtest {
  split: string;
  /** The seeds had this many followups in the earlier period, on which they were picked. */
  earlierCount: number;
  seeds: Team;
  topOfRanking: Team;
  hindsight: Team;
}

/**
 * Picks seeds as the campaign would have on the split date, and counts their followups after that date. Users kept or
 * excluded by hand are ignored, because they were chosen with knowledge of the outcome. The "active since" date moves
 * back with the split, so "the last year" means the year before the split. The filter on users' own features applies
 * to all three teams. The filters on activity and verdict apply only to the seeds, because those filters are part of
 * the method being tested.
 */
export async function runBacktest(
  route: CampaignRoute,
  { split, earlier, later }: Periods,
  { busyUntil }: Dataset,
  signal?: AbortSignal,
): Promise<Backtest> {
  const { count, windowSeconds, where } = route;
  const span =
    where.activeSince && busyUntil
      ? Math.max(0, millisOf(busyUntil) - millisOf(where.activeSince))
      : undefined;
  const activeSince = span === undefined ? undefined : new Date(millisOf(split) - span).toISOString();
  const picks = await runQuery(
    PICKS,
    {
      earlier,
      later,
      count,
      ownFeatures: { features: where.features },
      windowSeconds,
      where: { ...where, activeSince, activeBefore: split },
    },
    signal,
  );
  const teamOf = async (users: Named[]): Promise<Team> => ({
    users,
    followupCount:
      users.length === 0
        ? 0
        : (await runQuery(LATER_FOLLOWUPS, { ids: idsOf(users), later }, signal)).group.followupCount,
  });
  const membersOf = ({ members }: typeof picks.seeds) =>
    members.nodes.map(({ influencer }) => influencer.user);
  return {
    split,
    earlierCount: picks.seeds.followupCount,
    seeds: await teamOf(membersOf(picks.seeds)),
    topOfRanking: await teamOf(picks.influencers.nodes.map(({ user }) => user)),
    hindsight: { users: membersOf(picks.hindsight), followupCount: picks.hindsight.followupCount },
  };
}
