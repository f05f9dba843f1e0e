import { graphql } from '../client/graphql';
import { usePagedQuery } from '../client/use-paged-query';
import { Breadcrumbs } from '../influencer/breadcrumbs';
import { UnknownUser } from '../influencer/unknown';
import { Link } from '../routing/navigation';
import { type InfluencerRoute, openedId, followupSetOf, toInfluencer } from '../routing/route';
import { Description } from '../table/sentence';
import { actionName, idsOf, userName } from '../text/names';
import { pluralize } from '../text/numbers';
import { FeatureChips } from '../ui/chips';
import { ExplorerLink } from '../ui/exports';
import { Heading } from '../ui/heading';
import { Pager } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Loaded, NoFollowups } from '../ui/states';
import { Cascade } from './cascade';
import { FollowupTable, LISTED_FOLLOWUP } from './followup-table';
import { ReachedBy } from './reached-by';

const FOLLOWUPS = graphql(
  `
    query Followups(
      $id: ID!
      $scope: Scope
      $features: [ID!]!
      $follower: ID
      $action: ID
      $opened: ID!
      $isFollower: Boolean!
      $windowSeconds: Float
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
              ...ListedFollowup
            }
          }
        }
      }
    }
  `,
  [LISTED_FOLLOWUP],
);

/** Lists the influencer's followups by one follower, or on one action. */
export function FollowupList({ route }: { route: InfluencerRoute }) {
  const [{ kind, id: opened }] = route.opened;
  const isFollower = kind === 'follower';
  const set = followupSetOf(route);
  const only = { follower: openedId(route, 'follower'), action: openedId(route, 'action') };
  const [answer, pages] = usePagedQuery(FOLLOWUPS, {
    ...set,
    ...only,
    opened,
    isFollower,
    windowSeconds: route.windowSeconds,
  });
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
                <FollowupTable route={route} followups={followups.nodes} />
                <Pager pages={pages} list={followups} />
              </Panel>
            )}
            {(user ?? action) && <ReachedBy route={route} />}
          </>
        );
      }}
    </Loaded>
  );
}
