import type { ResultOf } from 'gql.tada';
import type { Estimate } from '../../model/estimates';
import type { Dataset } from '../client/dataset';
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

export const hasCredit = ({ count }: Credit): boolean => count.estimate > 0;

/** Returns the figure by which the page states a credit: its value, or its count where the dataset has no values. */
export const amountOf = ({ count, value }: Credit): Estimate => value ?? count;

/** Where the values are money, the events are sales. */
export const eventNoun = ({ currency, value }: Dataset): string =>
  currency && value !== null ? 'sale' : 'followup';

/** Returns the unit that follows `amountOf` a credit. */
export const unitOf = ({ currency, value }: Dataset): string =>
  value === null ? 'followups' : (currency ?? 'in value');
