import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { useBaseline } from '../routing/use-filters';
import { featureName } from '../text/names';
import { pluralize, lift } from '../text/numbers';
import { DISTINCTIVE_ROW, MIN_FOLLOWUPS_FOR_LIFT, isDistinctive, NOTABLE_LIFT } from './distinctive';

const SPECIALITY = graphql(
  `
    fragment Speciality on Influencer {
      id
      followupCount
      explanations(algorithm: DISTINCTIVE, k: 1) {
        rows {
          ...DistinctiveRow
        }
      }
    }
  `,
  [DISTINCTIVE_ROW],
);

/**
 * Each speciality takes a search, so specialities have their own query, and a list of
 * influencers appears without waiting for them.
 */
export const SPECIALITIES = graphql(
  `
    query Specialities($ids: [ID!], $scope: Scope, $first: Int!) {
      group(ids: $ids, scope: $scope) {
        members(first: $first) {
          nodes {
            influencer {
              ...Speciality
            }
          }
        }
      }
    }
  `,
  [SPECIALITY],
);

/** Describes an influencer's first distinctive row in a few words. */
export function Speciality({ influencer }: { influencer: ResultOf<typeof SPECIALITY> | undefined }) {
  const baseline = useBaseline();
  if (!influencer) return <span class="muted">…</span>;
  const row = influencer.explanations?.rows.at(0);
  if (!row || !isDistinctive(row)) {
    const isSmall = (row ?? influencer).followupCount < MIN_FOLLOWUPS_FOR_LIFT;
    return <span class="muted">{isSmall ? 'too few followups to see a niche' : 'no niche'}</span>;
  }
  return (
    <span
      title={`${pluralize(row.followupCount, 'followup')}, ${lift(row.relativeLift)} as common as in the whole ${baseline}`}
    >
      <span class="muted">{(row.relativeLift ?? 0) < NOTABLE_LIFT ? 'slight niche' : 'niche'}: </span>
      {row.features.map(({ id }) => {
        const { side, attribute, value } = featureName(id);
        return (
          <span key={id} class={`speciality side-${side}`}>
            {attribute} <strong>{value}</strong>{' '}
          </span>
        );
      })}
      <span class="muted">{lift(row.relativeLift)}</span>
    </span>
  );
}
