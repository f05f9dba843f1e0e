import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { CREDIT } from '../evidence/credit';
import { DISTINCTIVE_ROW } from '../evidence/distinctive';
import { FORECAST } from '../evidence/next-post';
import { TRACK_RECORD } from '../evidence/track-record';

export const INFLUENCER = graphql(`
  query Influencer($id: ID!, $scope: Scope, $features: [ID!]!) {
    influencer(id: $id, scope: $scope) {
      rank
      user {
        id
        name
        lastActive
        features {
          id
        }
      }
      having(features: $features) {
        followupCount
        directCount
        share
        followerCount
        actionCount
        followupsPerAction
        followers(first: 0) {
          totalCount
        }
      }
    }
  }
`);

export type Profile = NonNullable<ResultOf<typeof INFLUENCER>['influencer']>;

/**
 * These fields scan the whole network, so they have their own query, and the
 * profile appears without waiting for them.
 */
export const EVIDENCE = graphql(
  `
    query Finding($id: ID!, $scope: Scope, $features: [ID!]!, $windowSeconds: Float) {
      influencer(id: $id, scope: $scope) {
        ...TrackRecord
        forecast(windowSeconds: $windowSeconds) {
          ...NextPost
        }
        having(features: $features) {
          followupCount
          credit(windowSeconds: $windowSeconds) {
            ...CreditFigures
          }
          chanceTest(windowSeconds: $windowSeconds) {
            windowSeconds
            afterCount
            expectedCount
            pValue
          }
          explanations(algorithm: DISTINCTIVE) {
            rows {
              ...DistinctiveRow
            }
          }
        }
      }
    }
  `,
  [TRACK_RECORD, DISTINCTIVE_ROW, CREDIT, FORECAST],
);

export type Evidence = NonNullable<ResultOf<typeof EVIDENCE>['influencer']>;
