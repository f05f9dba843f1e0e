import type { ResultOf } from 'gql.tada';
import { formatAmount } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { Link, rowClick } from '../routing/navigation';
import { type InfluencerRoute, type Opened, toOpened } from '../routing/route';
import { actionName, userName } from '../text/names';
import { percent } from '../text/numbers';
import { duration, formatDateTime } from '../text/times';
import { WideTable } from '../ui/wide-table';

/** An operation that uses this fragment must declare `$windowSeconds`. */
export const LISTED_FOLLOWUP = graphql(`
  fragment ListedFollowup on Followup {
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
    value
    weight(windowSeconds: $windowSeconds) {
      estimate
    }
  }
`);

type Followup = ResultOf<typeof LISTED_FOLLOWUP>;

const KINDS: Opened['kind'][] = ['follower', 'action'];

const nameIn = (followup: Followup, kind: Opened['kind']) =>
  kind === 'follower' ? userName(followup.follower) : actionName(followup.action);

/** Lists followups with the share of each that is credited. The follower or action that is open gets no column. */
export function FollowupTable({ route, followups }: { route: InfluencerRoute; followups: Followup[] }) {
  const { currency, value: total } = useDataset();
  const kinds = KINDS.filter((kind) => !route.opened.some((opened) => opened.kind === kind));
  const [first, second] = [kinds[0], kinds.at(1)];
  return (
    <WideTable label="Followups">
      <thead>
        <tr>
          <th>{first === 'follower' ? 'Follower' : 'Action'}</th>
          {second && <th>Action</th>}
          <th class="wide-only">When</th>
          <th class={second && 'wide-only'}>Delay</th>
          {!second && <th>Chain</th>}
          {total !== null && <th class="number">Value</th>}
          <th class="number">Credited</th>
        </tr>
      </thead>
      <tbody>
        {followups.map((followup) => {
          const { action, follower, time, delaySeconds, hops, value, weight } = followup;
          const to = kinds.reduce((to, kind) => toOpened(to, kind, followup[kind].id), route);
          return (
            <tr key={JSON.stringify([action.id, follower.id])} class="opens" onClick={rowClick(to)}>
              <th scope="row">
                <Link to={to}>{nameIn(followup, first)}</Link>
              </th>
              {second && <td>{nameIn(followup, second)}</td>}
              <td class="wide-only">
                <time dateTime={time}>{formatDateTime(time)}</time>
              </td>
              <td class={second ? 'nowrap wide-only' : 'nowrap'}>{duration(delaySeconds)}</td>
              {!second && <td class="nowrap">{hops === 1 ? 'Direct' : `${hops} hops`}</td>}
              {value !== null && <td class="number">{formatAmount(value, currency)}</td>}
              <td class={weight.estimate > 0 ? 'number' : 'number muted'}>{percent(weight.estimate)}</td>
            </tr>
          );
        })}
      </tbody>
    </WideTable>
  );
}
