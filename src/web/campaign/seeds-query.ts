import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { TRACK_RECORD } from '../evidence/track-record';
import type { CampaignRoute } from '../routing/route';

export const SEEDS = graphql(
  `
    query Campaign(
      $scope: Scope
      $count: Int!
      $keep: [ID!]
      $exclude: [ID!]
      $where: Candidates
      $windowSeconds: Float
    ) {
      seeds(
        scope: $scope
        count: $count
        keep: $keep
        exclude: $exclude
        where: $where
        windowSeconds: $windowSeconds
      ) {
        followupCount
        followers(first: 0) {
          totalCount
        }
        members(first: $count) {
          nodes {
            influencer {
              ...TrackRecord
            }
            newFollowupCount
            onlyFollowupCount
          }
        }
      }
    }
  `,
  [TRACK_RECORD],
);

export type Seeds = ResultOf<typeof SEEDS>['seeds'];

export const seedVariables = ({ scope, count, keep, exclude, where, windowSeconds }: CampaignRoute) => ({
  scope,
  count,
  keep,
  exclude,
  where,
  windowSeconds,
});

export const usersOf = (seeds: Seeds) => seeds.members.nodes.map(({ influencer }) => influencer.user);
