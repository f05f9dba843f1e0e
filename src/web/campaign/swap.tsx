import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import type { CampaignRoute } from '../routing/route';
import { idsOf, type Named, userName } from '../text/names';
import { Empty, Loaded } from '../ui/states';
import { WideTable } from '../ui/wide-table';
import { Candidate } from './candidate';
import { withSwappedSeed, without } from './choices';
import { type Seeds, usersOf } from './seeds-query';
import { SwapPanel } from './swap-panel';

const ALTERNATIVES = graphql(`
  query Alternatives(
    $id: ID!
    $scope: Scope
    $k: Int!
    $l: Int!
    $algorithm: Algorithm!
    $attributes: [ID!]
    $first: Int!
    $count: Int!
    $keep: [ID!]
    $exclude: [ID!]
    $where: Candidates
    $windowSeconds: Float
  ) {
    influencer(id: $id, scope: $scope) {
      explanations(k: $k, l: $l, algorithm: $algorithm, attributes: $attributes) {
        alternatives(first: $first, where: $where, windowSeconds: $windowSeconds) {
          nodes {
            influencer {
              user {
                id
                name
              }
            }
            similarity
          }
        }
      }
    }
    seeds(
      scope: $scope
      count: $count
      keep: $keep
      exclude: $exclude
      where: $where
      windowSeconds: $windowSeconds
    ) {
      members(first: $count) {
        nodes {
          influencer {
            user {
              id
              name
            }
          }
        }
      }
    }
  }
`);

const OFFERED = 5;
// Far more matches are fetched than offered. Some are already seeds, and the user who adds the most followups may be
// far down the list, yet needs a similarity too.
const RANKED = 250;

/**
 * Lists replacements for one seed: first the user who adds the most followups, then
 * the users whose influence is most similar.
 */
export function Swap({ route, seeds, leaving }: { route: CampaignRoute; seeds: Seeds; leaving: Named }) {
  const { scope, where, windowSeconds } = route;
  const ids = idsOf(usersOf(seeds));
  const taken = [...ids, ...route.exclude];
  const answer = useQuery(
    ALTERNATIVES,
    {
      id: leaving.id,
      scope,
      where,
      windowSeconds,
      ...route.table,
      first: RANKED,
      count: ids.length,
      keep: without(ids, leaving.id),
      exclude: [...route.exclude, leaving.id],
    },
    { slow: true },
  );
  const staying = usersOf(seeds).filter(({ id }) => id !== leaving.id);
  return (
    <SwapPanel
      {...{ route, leaving }}
      title={`Swap ${userName(leaving)}`}
      about="Match is how much of this seed’s influence someone else has too, among the same kinds of follower and action."
      isLoading={answer.isLoading}
    >
      <Loaded answer={answer} loadingText="Looking for alternatives">
        {({ influencer, seeds: refilled }) => {
          const ranked = (influencer?.explanations?.alternatives.nodes ?? []).map(
            ({ influencer, similarity }) => ({ ...influencer.user, similarity }),
          );
          const strongest = refilled.members.nodes
            .map(({ influencer }) => influencer.user)
            .find(({ id }) => !ids.includes(id));
          const alike = ranked
            .filter(({ id }) => !taken.includes(id) && id !== strongest?.id)
            .slice(0, OFFERED);
          const candidates = strongest ? [strongest, ...alike] : alike;
          if (candidates.length === 0) {
            return (
              <Empty title="Nobody can take this place">
                <p>Widen the scope, take a filter away, or leave fewer people out.</p>
              </Empty>
            );
          }
          return (
            <WideTable label="Alternatives">
              <thead>
                <tr>
                  <th>Alternative</th>
                  <th class="wide-only">Verdict</th>
                  <th class="number wide-only">Last&nbsp;active</th>
                  <th class="number">Match</th>
                  <th class="number wide-only">Followups together</th>
                  <th class="number">Change</th>
                  <td class="number" />
                </tr>
              </thead>
              <tbody>
                {candidates.map((user) => (
                  <Candidate
                    key={user.id}
                    user={user}
                    similarity={ranked.find(({ id }) => id === user.id)?.similarity}
                    isStrongest={user === strongest}
                    present={seeds.followupCount}
                    swapped={withSwappedSeed(route, leaving.id, user.id)}
                    staying={staying}
                  />
                ))}
              </tbody>
            </WideTable>
          );
        }}
      </Loaded>
    </SwapPanel>
  );
}
