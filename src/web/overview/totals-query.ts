import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { CREDIT } from '../evidence/credit';

const LEADER = graphql(
  `
    fragment Leader on Influencer {
      user {
        id
        name
      }
      cautions
      credit {
        ...CreditFigures
      }
    }
  `,
  [CREDIT],
);

export const TOTALS = graphql(
  `
    query Totals($scope: Scope, $windowSeconds: Float, $recentSince: DateTime) {
      dataset {
        followupCount(scope: $scope)
        influencerCount(scope: $scope)
        userCount
        actionCount
        eventCount
        followCount
        credit(scope: $scope, windowSeconds: $windowSeconds) {
          ...CreditFigures
        }
      }
      byCredit: influencers(scope: $scope, windowSeconds: $windowSeconds, orderBy: CREDITED_VALUE, first: 3) {
        nodes {
          ...Leader
        }
      }
      byFollowups: influencers(scope: $scope, windowSeconds: $windowSeconds, first: 1) {
        nodes {
          ...Leader
        }
      }
      active: influencers(scope: $scope, where: { activeSince: $recentSince }, first: 0) {
        totalCount
      }
      recorded: influencers(
        scope: $scope
        windowSeconds: $windowSeconds
        where: { verdicts: [RECORDED] }
        first: 0
      ) {
        totalCount
      }
      beyond: influencers(
        scope: $scope
        windowSeconds: $windowSeconds
        where: { verdicts: [BEYOND_CHANCE] }
        first: 0
      ) {
        totalCount
      }
      within: influencers(
        scope: $scope
        windowSeconds: $windowSeconds
        where: { verdicts: [WITHIN_CHANCE] }
        first: 0
      ) {
        totalCount
      }
    }
  `,
  [CREDIT, LEADER],
);

export type Totals = ResultOf<typeof TOTALS>;
export type Leader = ResultOf<typeof LEADER>;
