import { graphql } from '../client/graphql';
import { usePagedQuery } from '../client/use-paged-query';
import { Breadcrumbs } from '../influencer/breadcrumbs';
import { UnknownUser } from '../influencer/unknown';
import { Link, rowClick } from '../routing/navigation';
import { type InfluencerRoute, openedId, followupSetOf, toInfluencer, toOpened } from '../routing/route';
import { Description } from '../table/sentence';
import { actionName, idsOf, userName } from '../text/names';
import { pluralize } from '../text/numbers';
import { duration, formatDateTime } from '../text/times';
import { FeatureChips } from '../ui/chips';
import { ExplorerLink } from '../ui/exports';
import { Heading } from '../ui/heading';
import { Pager } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Loaded, NoFollowups } from '../ui/states';
import { WideTable } from '../ui/wide-table';
import { Cascade } from './cascade';

const FOLLOWUPS = graphql(`
  query Followups(
    $id: ID!
    $scope: Scope
    $features: [ID!]!
    $follower: ID
    $action: ID
    $opened: ID!
    $isFollower: Boolean!
    $first: Int!
    $after: String
  ) {
    user(id: $opened) @include(if: $isFollower) {
      id
      name
      features {
        id
      }
    }
    action(id: $opened) @skip(if: $isFollower) {
      id
      name
      features {
        id
      }
    }
    influencer(id: $id, scope: $scope) {
      user {
        id
        name
      }
      having(features: $features) {
        followups(follower: $follower, action: $action, first: $first, after: $after) {
          totalCount
          pageInfo {
            endCursor
          }
          nodes {
            action {
              id
              name
            }
            follower {
              id
              name
            }
            time
            delaySeconds
            hops
          }
        }
      }
    }
  }
`);

/** Lists the influencer's followups by one follower, or on one action. */
export function FollowupList({ route }: { route: InfluencerRoute }) {
  const [{ kind, id: opened }] = route.opened;
  const isFollower = kind === 'follower';
  const set = followupSetOf(route);
  const only = { follower: openedId(route, 'follower'), action: openedId(route, 'action') };
  const [answer, pages] = usePagedQuery(FOLLOWUPS, { ...set, ...only, opened, isFollower });
  return (
    <Loaded answer={answer} loadingText="Listing followups">
      {({ influencer, user, action }) => {
        if (!influencer) return <UnknownUser id={route.id} />;
        const { followups } = influencer.having;
        const subject = user ?? action ?? { id: opened, name: null, features: [] };
        const about = (
          <>
            After {userName(influencer.user)}
            {set.features.length > 0 && (
              <>
                , <Description features={set.features} />
              </>
            )}
            . Open one to see its chain.
          </>
        );
        return (
          <>
            <Breadcrumbs route={route} influencer={influencer.user} follower={user} action={action} />
            <Heading
              title={isFollower ? userName(subject) : actionName(subject)}
              aside={
                isFollower && (
                  <Link class="button" to={toInfluencer(route, opened)}>
                    See their own influence
                  </Link>
                )
              }
            >
              <span>{isFollower ? 'Follower' : 'Action'}</span>
              {subject.name !== null && <span>Id {subject.id}</span>}
              <FeatureChips ids={idsOf(subject.features)} />
            </Heading>
            {!isFollower && followups.totalCount > 0 && <Cascade route={route} />}
            {followups.totalCount === 0 ? (
              <NoFollowups
                route={route}
                otherwise={`This ${kind} has none here. Use the links above to go back.`}
              />
            ) : (
              <Panel
                title={pluralize(followups.totalCount, 'followup')}
                about={about}
                tools={<ExplorerLink request={answer.request} />}
              >
                <WideTable label="Followups">
                  <thead>
                    <tr>
                      <th>{isFollower ? 'Action' : 'Follower'}</th>
                      <th>When</th>
                      <th>Delay</th>
                      <th>Chain</th>
                    </tr>
                  </thead>
                  <tbody>
                    {followups.nodes.map(({ action, follower, time, delaySeconds, hops }) => {
                      const to = isFollower
                        ? toOpened(route, 'action', action.id)
                        : toOpened(route, 'follower', follower.id);
                      return (
                        <tr key={isFollower ? action.id : follower.id} class="opens" onClick={rowClick(to)}>
                          <th scope="row">
                            <Link to={to}>{isFollower ? actionName(action) : userName(follower)}</Link>
                          </th>
                          <td>
                            <time dateTime={time}>{formatDateTime(time)}</time>
                          </td>
                          <td class="nowrap">{duration(delaySeconds)}</td>
                          <td class="nowrap">{hops === 1 ? 'Direct' : `${hops} hops`}</td>
                        </tr>
                      );
                    })}
                  </tbody>
                </WideTable>
                <Pager pages={pages} list={followups} />
              </Panel>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
