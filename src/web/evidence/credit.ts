import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';

export const CREDIT = graphql(`
  fragment CreditFigures on Credit {
    count {
      estimate
      low
      high
    }
    value {
      estimate
      low
      high
    }
  }
`);

export type Credit = ResultOf<typeof CREDIT>;
