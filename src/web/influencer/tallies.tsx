import type { Feed } from '../client/feeds';
import { graphql } from '../client/graphql';
import { usePagedQuery } from '../client/use-paged-query';
import { Link, rowClick } from '../routing/navigation';
import { type InfluencerRoute, type Opened, followupSetOf, toOpened } from '../routing/route';
import { actionName, userName } from '../text/names';
import { count, percent } from '../text/numbers';
import { CsvLink, ExplorerLink } from '../ui/exports';
import { Pager } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Loaded } from '../ui/states';
import { WideTable } from '../ui/wide-table';

const FOLLOWERS = graphql(`
  query Followers($id: ID!, $scope: Scope, $features: [ID!]!, $first: Int!, $after: String) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        followupCount
        followers(first: $first, after: $after) {
          totalCount
          pageInfo {
            endCursor
          }
          nodes {
            user {
              id
              name
            }
            followupCount
          }
        }
      }
    }
  }
`);

const ACTIONS = graphql(`
  query Actions($id: ID!, $scope: Scope, $features: [ID!]!, $first: Int!, $after: String) {
    influencer(id: $id, scope: $scope) {
      having(features: $features) {
        followupCount
        actions(first: $first, after: $after) {
          totalCount
          pageInfo {
            endCursor
          }
          nodes {
            action {
              id
              name
            }
            followupCount
          }
        }
      }
    }
  }
`);

/**
 * A feed has no parameter for drilling down, so the row's features are added to the
 * scope, which selects the same followups.
 */
function feedOf(name: Feed['name'], route: InfluencerRoute): Feed {
  const { id, scope, features } = followupSetOf(route);
  return {
    name,
    scope: { ...scope, features: [...scope.features, ...features] },
    parameters: [['influencer', id]],
  };
}

interface TallyProps {
  route: InfluencerRoute;
  kind: Opened['kind'];
  total: number;
  rows: { id: string; name: string; followupCount: number }[];
}

const Tally = ({ route, kind, total, rows }: TallyProps) => (
  <WideTable label={`Followups by ${kind}`}>
    <thead>
      <tr>
        <th>{kind === 'follower' ? 'Follower' : 'Action'}</th>
        <th class="number">Followups</th>
        <th class="number">Share</th>
      </tr>
    </thead>
    <tbody>
      {rows.map(({ id, name, followupCount }) => (
        <tr key={id} class="opens" onClick={rowClick(toOpened(route, kind, id))}>
          <th scope="row">
            <Link to={toOpened(route, kind, id)}>{name}</Link>
          </th>
          <td class="number">
            <strong>{count(followupCount)}</strong>
          </td>
          <td class="number muted">{percent(followupCount / total)}</td>
        </tr>
      ))}
    </tbody>
  </WideTable>
);

export function Followers({ route }: { route: InfluencerRoute }) {
  const [answer, pages] = usePagedQuery(FOLLOWERS, followupSetOf(route));
  const tools = (
    <>
      <CsvLink feed={feedOf('followers', route)} />
      <ExplorerLink request={answer.request} />
    </>
  );
  return (
    <Panel title="Followers" about="Who followed up most. Open one to see on what." tools={tools}>
      <Loaded answer={answer} loadingText="Listing followers">
        {({ influencer }) => {
          if (!influencer) return null;
          const { followupCount, followers } = influencer.having;
          const rows = followers.nodes.map(({ user, ...row }) => ({
            ...row,
            id: user.id,
            name: userName(user),
          }));
          return (
            <>
              <Tally route={route} kind="follower" total={followupCount} rows={rows} />
              <Pager pages={pages} list={followers} />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}

export function Actions({ route }: { route: InfluencerRoute }) {
  const [answer, pages] = usePagedQuery(ACTIONS, followupSetOf(route));
  const tools = (
    <>
      <CsvLink label="Download followups" feed={feedOf('followups', route)} />
      <ExplorerLink request={answer.request} />
    </>
  );
  return (
    <Panel title="Actions" about="What was followed up most. Open one to see by whom." tools={tools}>
      <Loaded answer={answer} loadingText="Listing actions">
        {({ influencer }) => {
          if (!influencer) return null;
          const { followupCount, actions } = influencer.having;
          const rows = actions.nodes.map(({ action, ...row }) => ({
            ...row,
            id: action.id,
            name: actionName(action),
          }));
          return (
            <>
              <Tally route={route} kind="action" total={followupCount} rows={rows} />
              <Pager pages={pages} list={actions} />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
