import { formatAmount } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { Breadcrumbs } from '../influencer/breadcrumbs';
import { UnknownUser } from '../influencer/unknown';
import { Link } from '../routing/navigation';
import {
  type InfluencerRoute,
  openedId,
  type GlobalFilters,
  followupSetOf,
  toInfluencer,
} from '../routing/route';
import { actionName, idsOf, userName } from '../text/names';
import { percent, pluralize } from '../text/numbers';
import { duration, millisOf, formatDateTime } from '../text/times';
import { FeatureChips } from '../ui/chips';
import { ExplorerLink } from '../ui/exports';
import { Heading } from '../ui/heading';
import { Panel } from '../ui/panel';
import { Loaded, NoFollowups } from '../ui/states';
import { Cascade } from './cascade';
import type { Path } from './cascade-layout';
import './chain.css';

const CHAIN = graphql(`
  query Chain($id: ID!, $scope: Scope, $features: [ID!]!, $follower: ID, $action: ID, $windowSeconds: Float) {
    influencer(id: $id, scope: $scope) {
      user {
        id
        name
      }
      having(features: $features) {
        followups(follower: $follower, action: $action, first: 1) {
          nodes {
            action {
              id
              name
              features {
                id
              }
            }
            follower {
              id
              name
            }
            delaySeconds
            hops
            value
            weight(windowSeconds: $windowSeconds) {
              estimate
            }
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

const Steps = ({ path, filters }: { path: Path; filters: GlobalFilters }) => (
  <ol class="chain" aria-label="Steps">
    {path.map(({ user, time }, at) => (
      <li key={user.id}>
        <p>
          <Link to={toInfluencer(filters, user.id)}>{userName(user)}</Link>{' '}
          <span class="note">{at === 0 ? 'influencer' : at === path.length - 1 && 'follower'}</span>
        </p>
        <time dateTime={time}>{formatDateTime(time, 'exact')}</time>
        {at < path.length - 1 && (
          <p class="chain-gap note">
            {duration((millisOf(path[at + 1].time) - millisOf(time)) / 1000)} later
          </p>
        )}
      </li>
    ))}
  </ol>
);

/** Shows one followup, with the chain of users through which the action reached the follower. */
export function Chain({ route }: { route: InfluencerRoute }) {
  const answer = useQuery(CHAIN, {
    ...followupSetOf(route),
    follower: openedId(route, 'follower'),
    action: openedId(route, 'action'),
    windowSeconds: route.windowSeconds,
  });
  const { currency } = useDataset();
  return (
    <Loaded answer={answer} loadingText="Tracing the chain">
      {({ influencer }) => {
        if (!influencer) return <UnknownUser id={route.id} />;
        const followup = influencer.having.followups.nodes.at(0);
        const crumbs = (
          <Breadcrumbs
            route={route}
            influencer={influencer.user}
            follower={followup?.follower}
            action={followup?.action}
          />
        );
        if (!followup) {
          return (
            <>
              {crumbs}
              <Heading title="No such followup" />
              <NoFollowups
                route={route}
                otherwise="This action did not reach this follower. Use the links above to go back."
              />
            </>
          );
        }
        const { action, follower, delaySeconds, hops, path, value, weight } = followup;
        const how = hops === 1 ? 'directly' : `in ${pluralize(hops, 'hop')}`;
        return (
          <>
            {crumbs}
            <Heading title={actionName(action)}>
              <FeatureChips ids={idsOf(action.features)} />
            </Heading>
            <Panel
              title={`How it reached ${userName(follower)}`}
              about={`It came from ${userName(influencer.user)} ${how}, and took ${duration(delaySeconds)}. No chain is shorter, though there may be others.`}
              tools={<ExplorerLink request={answer.request} />}
            >
              <Steps path={path} filters={route} />
              <p>
                {value !== null && `It was worth ${formatAmount(value, currency)}. `}
                {weight.estimate > 0 ? percent(weight.estimate) : 'None'} of it counts towards what{' '}
                {userName(influencer.user)} brought.
              </p>
            </Panel>
            <Cascade route={route} chain={path} />
          </>
        );
      }}
    </Loaded>
  );
}
