import type { ResultOf } from 'gql.tada';
import { type Cost, withoutFee } from '../campaign/fees';
import { loadUsers } from '../campaign/people';
import { graphql } from '../client/graphql';
import { RequestError } from '../client/request';
import { runQuery } from '../client/use-query';
import type { ReadoutRoute } from '../routing/route';
import { idsOf } from '../text/names';

export const LAUNCH = graphql(`
  query Launch($id: ID!, $among: [ID!], $search: String, $first: Int!) {
    action(id: $id) {
      id
      name
      performers(among: $among, search: $search, first: $first) {
        nodes {
          id
          name
        }
      }
    }
  }
`);

const RANGE = graphql(`
  fragment Range on Estimate {
    estimate
    low
    high
  }
`);

const READOUT = graphql(
  `
    query Readout(
      $action: ID!
      $seeds: [ID!]!
      $count: Int!
      $like: [ID!]
      $costs: [Cost!]
      $windowSeconds: Float
    ) {
      readout(action: $action, seeds: $seeds, like: $like, costs: $costs, windowSeconds: $windowSeconds) {
        outcome
        obstacle
        start
        windowSeconds
        followerCount
        otherCount
        recordedCount
        cost
        lateSeedIds
        expectedCount {
          ...Range
        }
        extraCount {
          ...Range
        }
        extraValue {
          ...Range
        }
        returnOnCost {
          ...Range
        }
        baseline {
          actionCount
          followerShare
          featureIds
          isSameAge
          isNearInTime
        }
        timeline {
          time
          followerCount
          expectedCount
        }
      }
      group(ids: $seeds) {
        members(first: $count) {
          nodes {
            influencer {
              cautions
              user {
                id
                name
              }
            }
          }
        }
      }
    }
  `,
  [RANGE],
);

export type Readout = ResultOf<typeof READOUT>['readout'];

/** Someone in a plan may never have posted. They are set aside and named, and the others are read out. */
export async function loadReadout(route: ReadoutRoute, launch: string, fees: Cost[], signal?: AbortSignal) {
  const { like, windowSeconds } = route;
  const paid = [...new Set(route.seeds)];
  const { action } = await runQuery(LAUNCH, { id: launch, among: paid, first: paid.length }, signal);
  if (!action) throw new RequestError('UNKNOWN_ID', `There is no action with the id “${launch}”.`);
  const seeds = paid.filter((id) => idsOf(action.performers.nodes).includes(id));
  const absent = await loadUsers(
    paid.filter((id) => !seeds.includes(id)),
    signal,
  );
  if (seeds.length === 0) return { action, absent, findings: undefined };
  const unpriced = withoutFee(seeds, fees);
  const costs = unpriced.length === 0 ? fees.filter(({ id }) => seeds.includes(id)) : undefined;
  const { readout, group } = await runQuery(
    READOUT,
    { action: launch, seeds, count: seeds.length, like, costs, windowSeconds },
    signal,
  );
  const records = group.members.nodes.map(({ influencer }) => influencer);
  return { action, absent, findings: { readout, records, unpriced } };
}

export type LoadedReadout = Awaited<ReturnType<typeof loadReadout>>;
