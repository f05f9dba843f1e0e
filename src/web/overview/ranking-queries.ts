import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { CREDIT } from '../evidence/credit';
import { FORECAST } from '../evidence/next-post';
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
          credit {
            ...CreditFigures
          }
          followerCount
          followupsPerAction
        }
      }
    }
  `,
  [TRACK_RECORD, CREDIT],
);

/** The first forecast fits a model to the whole log, so the ranking appears without waiting for forecasts. */
export const NEXT_POSTS = graphql(
  `
    query NextPosts($ids: [ID!], $scope: Scope, $windowSeconds: Float, $first: Int!) {
      group(ids: $ids, scope: $scope) {
        members(first: $first) {
          nodes {
            influencer {
              forecast(windowSeconds: $windowSeconds) {
                ...NextPost
              }
            }
          }
        }
      }
    }
  `,
  [FORECAST],
);

export type Ranked = ResultOf<typeof RANKING>['influencers']['nodes'][number];
