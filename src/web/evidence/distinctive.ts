import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';

/** A lift on fewer followups than this depends too much on luck to be reported. */
export const MIN_FOLLOWUPS_FOR_LIFT = 10;

/** A lift below this value is too slight to plan a campaign on, so the page plays it down. */
export const NOTABLE_LIFT = 1.25;

export const DISTINCTIVE_ROW = graphql(`
  fragment DistinctiveRow on Explanation {
    features {
      id
    }
    followupCount
    share
    networkShare
    relativeLift
  }
`);

export type DistinctiveRow = ResultOf<typeof DISTINCTIVE_ROW>;

/**
 * Tells whether a row is large enough to report and more common than in the network. The search picks each later row
 * among the followups still uncovered, so over all followups its lift can be 1 or less.
 */
export const isDistinctive = ({ followupCount, relativeLift }: DistinctiveRow): boolean =>
  followupCount >= MIN_FOLLOWUPS_FOR_LIFT && (relativeLift ?? 0) > 1;
