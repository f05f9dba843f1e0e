import { type Attribute, useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { useHistoryState } from '../routing/history-state';
import { Link } from '../routing/navigation';
import { type InfluencerRoute, followupSetOf, toRow } from '../routing/route';
import { useBaseline } from '../routing/use-filters';
import { count, pluralize, percent } from '../text/numbers';
import { Bar } from '../ui/bar';
import { Loaded, ErrorMessage } from '../ui/states';

const SHARES = graphql(`
  query Shares(
    $id: ID!
    $scope: Scope
    $features: [ID!]!
    $attribute: ID
    $first: Int!
    $orderBy: FeatureOrder!
  ) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        breakdown(attribute: $attribute, first: $first, orderBy: $orderBy) {
          totalCount
          nodes {
            feature {
              id
              value
            }
            followupCount
            share
          }
        }
      }
    }
  }
`);

export const COMPARED = graphql(`
  query Breakdown(
    $id: ID!
    $scope: Scope
    $features: [ID!]!
    $attribute: ID
    $first: Int!
    $orderBy: FeatureOrder!
  ) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        breakdown(attribute: $attribute, first: $first, orderBy: $orderBy) {
          nodes {
            feature {
              id
            }
            share
            networkShare
          }
        }
      }
    }
  }
`);

const MANY = 25;

export function BreakdownChart({ route, attribute }: { route: InfluencerRoute; attribute: Attribute }) {
  const few = useDataset().attributes.length > 3 ? 5 : 10;
  const [first, setFirst] = useHistoryState(`breakdown of ${attribute.id}`, few);
  const baseline = useBaseline();
  const variables = { ...followupSetOf(route), attribute: attribute.id, first, orderBy: route.breakdown };
  const answer = useQuery(SHARES, variables);
  const compared = useQuery(COMPARED, variables, {
    slow: true,
    skip: !answer.data?.influencer?.having.breakdown.totalCount,
  });
  const networkShares = new Map(
    compared.data?.influencer?.having.breakdown.nodes.map((node) => [node.feature.id, node.networkShare]),
  );

  const breakdown = answer.shown?.influencer?.having.breakdown;
  // A breakdown is empty when the row or the scope already fixes this attribute, or when no value is distinctive.
  if (breakdown?.totalCount === 0) return null;
  const { nodes = [], totalCount = 0 } = breakdown ?? {};

  const side = attribute.side === 'USER' ? 'user' : 'action';
  const title = `${side === 'user' ? 'Follower' : 'Action'} ${attribute.name}`;

  return (
    <div class={`breakdown side-${side}`} role="group" aria-label={title} aria-busy={compared.isLoading}>
      <div class="breakdown-line">
        <h3>{title}</h3>
        <span class="note" aria-hidden="true">
          Here
        </span>
        <span class="note" aria-hidden="true">
          {baseline === 'network' ? 'Network' : 'All'}
        </span>
      </div>
      <Loaded answer={answer} loadingText="Counting">
        {() => (
          <ul>
            {nodes.map(({ feature, followupCount, share }) => {
              const networkShare = networkShares.get(feature.id);
              return (
                <li key={feature.id}>
                  <Link
                    class="breakdown-line"
                    to={toRow(route, [feature.id])}
                    title={`${feature.value}: ${pluralize(followupCount, 'followup')}`}
                  >
                    <span class="breakdown-value">{feature.value}</span> <strong>{percent(share)}</strong>{' '}
                    <span class="muted">
                      <span class="visually-hidden">{baseline} </span>
                      {networkShare === undefined ? '…' : percent(networkShare)}
                    </span>
                    <Bar value={share} max={1} mark={networkShare} />
                  </Link>
                </li>
              );
            })}
          </ul>
        )}
      </Loaded>
      <ErrorMessage answer={compared} />
      {totalCount > few && (
        <button class="button small quiet" onClick={() => setFirst(first === few ? MANY : few)}>
          {first === MANY
            ? 'Show fewer'
            : `Show ${totalCount > MANY ? `top ${MANY} of` : 'all'} ${count(totalCount)}`}
        </button>
      )}
    </div>
  );
}
