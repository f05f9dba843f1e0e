import type { VariablesOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { runQuery } from '../client/use-query';

const LENGTHS = graphql(`
  query ChainLengths($id: ID!, $scope: Scope, $features: [ID!]!, $action: ID) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        followups(action: $action, first: 1000) {
          nodes {
            hops
          }
        }
      }
    }
  }
`);

const CASCADE = graphql(`
  query Cascade($id: ID!, $scope: Scope, $features: [ID!]!, $action: ID, $first: Int!) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        followups(action: $action, first: $first) {
          totalCount
          nodes {
            path {
              user {
                id
                name
              }
              time
            }
          }
        }
      }
    }
  }
`);

/** This many chain steps make a response of about 4 MB, and stay well within the default limit on a query's cost. */
const MAX_STEPS = 60_000;

/** Loads the chains of an action's earliest 1,000 followups, or of fewer if the chains are very long. */
export async function loadCascade(variables: VariablesOf<typeof LENGTHS>, signal: AbortSignal) {
  const lengths = (await runQuery(LENGTHS, variables, signal)).influencer?.having.followups.nodes ?? [];
  let steps = 0;
  const first = lengths.filter(({ hops }) => (steps += hops + 1) <= MAX_STEPS).length;
  return (await runQuery(CASCADE, { ...variables, first }, signal)).influencer?.having.followups;
}
