import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';

// One table is loaded in three requests, so that its rows appear without
// waiting for the slower lifts and upper bound.

export const TABLE = graphql(`
  query Explanations(
    $id: ID!
    $scope: Scope
    $features: [ID!]!
    $k: Int!
    $l: Int!
    $algorithm: Algorithm!
    $attributes: [ID!]
  ) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        explanations(k: $k, l: $l, algorithm: $algorithm, attributes: $attributes) {
          coverage
          coveredCount
          header {
            actionCount
            followerCount
            followupCount
          }
          rows {
            features {
              id
            }
            actionCount
            followerCount
            followupCount
            newFollowupCount
            share
          }
          tree {
            depth
            rowSpan
            feature {
              id
            }
            row {
              features {
                id
              }
            }
          }
        }
      }
    }
  }
`);

export const LIFTS = graphql(`
  query Lifts(
    $id: ID!
    $scope: Scope
    $features: [ID!]!
    $k: Int!
    $l: Int!
    $algorithm: Algorithm!
    $attributes: [ID!]
  ) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        explanations(k: $k, l: $l, algorithm: $algorithm, attributes: $attributes) {
          networkCoverage
          rows {
            features {
              id
            }
            relativeLift
          }
        }
      }
    }
  }
`);

export const BOUND = graphql(`
  query Bound(
    $id: ID!
    $scope: Scope
    $features: [ID!]!
    $k: Int!
    $l: Int!
    $algorithm: Algorithm!
    $attributes: [ID!]
  ) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        explanations(k: $k, l: $l, algorithm: $algorithm, attributes: $attributes) {
          upperBound
        }
      }
    }
  }
`);

export const tableIn = <Part>(data?: { influencer: { having: { explanations: Part | null } } | null }) =>
  data?.influencer?.having.explanations ?? undefined;

export type Table = NonNullable<NonNullable<ResultOf<typeof TABLE>['influencer']>['having']['explanations']>;

export type Lifts = NonNullable<NonNullable<ResultOf<typeof LIFTS>['influencer']>['having']['explanations']>;

export const rowKey = (row: { features: { id: string }[] }): string => JSON.stringify(row.features);
