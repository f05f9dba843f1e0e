import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';

export const SEEDS = graphql(`
  query Campaign($scope: Scope, $count: Int!, $keep: [ID!], $exclude: [ID!]) {
    seeds(scope: $scope, count: $count, keep: $keep, exclude: $exclude) {
      followupCount
      followers(first: 0) {
        totalCount
      }
      members(first: $count) {
        nodes {
          influencer {
            user {
              id
              name
            }
            followupCount
          }
          newFollowupCount
          onlyFollowupCount
        }
      }
    }
  }
`);

export type Seeds = ResultOf<typeof SEEDS>['seeds'];

export const usersOf = (seeds: Seeds) => seeds.members.nodes.map(({ influencer }) => influencer.user);
