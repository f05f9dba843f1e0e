import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { TRACK_RECORD } from '../evidence/track-record';

export const RANKING = graphql(
  `
    query Ranking(
      $scope: Scope
      $search: String
      $where: Candidates
      $orderBy: InfluencerOrder!
      $windowSeconds: Float
      $first: Int!
      $after: String
    ) {
      leader: influencers(scope: $scope, first: 1) {
        nodes {
          followupCount
        }
      }
      influencers(
        scope: $scope
        search: $search
        where: $where
        orderBy: $orderBy
        windowSeconds: $windowSeconds
        first: $first
        after: $after
      ) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          rank
          ...TrackRecord
          followerCount
          followupsPerAction
        }
      }
    }
  `,
  [TRACK_RECORD],
);

export type Ranked = ResultOf<typeof RANKING>['influencers']['nodes'][number];
