import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { CREDIT } from './credit';

export const FORECAST = graphql(
  `
    fragment NextPost on Forecast {
      pastActionCount
      credit {
        ...CreditFigures
      }
    }
  `,
  [CREDIT],
);

export type NextPost = ResultOf<typeof FORECAST>;
