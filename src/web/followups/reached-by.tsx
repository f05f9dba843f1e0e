import { formatAmount } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { usePagedQuery } from '../client/use-paged-query';
import { VerdictBadge } from '../evidence/badges';
import { amountOf, CREDIT, eventNoun, hasCredit, unitOf } from '../evidence/credit';
import { TRACK_RECORD } from '../evidence/track-record';
import { Link, rowClick } from '../routing/navigation';
import { type InfluencerRoute, isNarrowed, toInfluencer } from '../routing/route';
import { userName } from '../text/names';
import { count, pluralize } from '../text/numbers';
import { EstimateText } from '../ui/estimate';
import { ExplorerLink } from '../ui/exports';
import { Pager } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Loaded } from '../ui/states';
import { WideTable } from '../ui/wide-table';

const UPSTREAM = graphql(
  `
    query ReachedBy(
      $users: [ID!]
      $actions: [ID!]
      $scope: Scope
      $windowSeconds: Float
      $first: Int!
      $after: String
    ) {
      upstream(users: $users, actions: $actions, scope: $scope, windowSeconds: $windowSeconds) {
        eventCount
        value
        credit {
          ...CreditFigures
        }
        influencers(orderBy: CREDITED_VALUE, first: $first, after: $after) {
          totalCount
          pageInfo {
            endCursor
          }
          nodes {
            influencer {
              ...TrackRecord
            }
            followupCount
            credit {
              ...CreditFigures
            }
          }
        }
      }
    }
  `,
  [CREDIT, TRACK_RECORD],
);

/** Lists every influencer who reached the open follower, or who spread the open action. */
export function ReachedBy({ route }: { route: InfluencerRoute }) {
  const { scope, windowSeconds, opened } = route;
  const [{ kind, id }] = opened;
  const dataset = useDataset();
  const subject = kind === 'follower' ? { users: [id] } : { actions: [id] };
  const [answer, pages] = usePagedQuery(UPSTREAM, { ...subject, scope, windowSeconds }, { slow: true });
  const unit = unitOf(dataset);
  return (
    <Panel
      title={kind === 'follower' ? 'Who reached them' : 'Who spread it'}
      tools={<ExplorerLink request={answer.request} />}
    >
      <Loaded answer={answer} loadingText="Tracing back">
        {({ upstream: { eventCount, value, credit, influencers } }) => (
          <>
            <p>
              {kind === 'follower' ? 'They account' : 'It accounts'} for{' '}
              {pluralize(eventCount, eventNoun(dataset) === 'sale' ? 'sale' : 'event')}
              {isNarrowed(scope) && ' in this scope'}
              {value !== null && `, worth ${formatAmount(value, dataset.currency)}`}.{' '}
              {hasCredit(credit) ? (
                <>
                  Influencers brought <EstimateText estimate={amountOf(credit)} unit={unit} />. Influencers
                  can overlap, so the rows may add up to more.
                </>
              ) : (
                'Nothing shows that an influencer brought any.'
              )}
            </p>
            {influencers.totalCount > 0 && (
              <WideTable label="Reached by">
                <thead>
                  <tr>
                    <th>Influencer</th>
                    <th>Verdict</th>
                    {hasCredit(credit) && <th class="number">Brought here</th>}
                    <th class="number">Followups</th>
                  </tr>
                </thead>
                <tbody>
                  {influencers.nodes.map(({ influencer, followupCount, credit: own }) => {
                    const to = { ...toInfluencer(route, influencer.user.id), opened };
                    return (
                      <tr
                        key={to.id}
                        class={to.id === route.id ? 'opens chosen' : 'opens'}
                        onClick={rowClick(to)}
                      >
                        <th scope="row">
                          <Link to={to}>{userName(influencer.user)}</Link>
                        </th>
                        <td>
                          <VerdictBadge record={influencer} />
                        </td>
                        {hasCredit(credit) && (
                          <td class="number">
                            {hasCredit(own) ? (
                              <EstimateText estimate={amountOf(own)} unit={own.value && unit} stacked />
                            ) : (
                              <span class="muted">no sign</span>
                            )}
                          </td>
                        )}
                        <td class="number">{count(followupCount)}</td>
                      </tr>
                    );
                  })}
                </tbody>
              </WideTable>
            )}
            <Pager pages={pages} list={influencers} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}
