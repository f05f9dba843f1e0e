import type { ComponentChildren } from 'preact';
import { useDataset } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { LastActive, CompactBadges, VerdictBadge } from '../evidence/badges';
import { SPECIALITIES, Speciality } from '../evidence/speciality';
import { verdictOf } from '../evidence/track-record';
import { Link, rowClick } from '../routing/navigation';
import { type InfluencerOrder, ORDER_NAMES, type OverviewRoute, toInfluencer } from '../routing/route';
import { userName } from '../text/names';
import { count, decimal, signed } from '../text/numbers';
import { Bar } from '../ui/bar';
import { ErrorMessage } from '../ui/states';
import { WideTable } from '../ui/wide-table';
import type { Ranked } from './ranking-queries';
import './ranking.css';

interface SortingProps {
  route: OverviewRoute;
  orderBy: InfluencerOrder;
  class: string;
  children: ComponentChildren;
}

const SortingHeader = ({ route, orderBy, class: kind, children }: SortingProps) => (
  <th class={kind} aria-sort={route.orderBy === orderBy ? 'descending' : undefined}>
    <Link to={{ ...route, orderBy }} title={`Order by ${ORDER_NAMES[orderBy].toLowerCase()}`}>
      {children}
    </Link>
  </th>
);

/**
 * Shows the surplus over chance only for influencers who were tested, because a
 * surplus on too little data means nothing.
 */
function Surplus({ influencer }: { influencer: Ranked }) {
  const { chanceTest: test } = influencer;
  if (!test || !['BEYOND_CHANCE', 'WITHIN_CHANCE'].includes(verdictOf(influencer))) return null;
  return (
    <span class="note" title="How many more times their followers came after them than chance gives">
      {signed(Math.round(test.surplus))}
    </span>
  );
}

export function RankingTable({
  route,
  influencers,
  max,
}: {
  route: OverviewRoute;
  influencers: Ranked[];
  max: number;
}) {
  const hasAttributes = useDataset().attributes.length > 0;
  const ids = influencers.map(({ user }) => user.id);
  const specialities = useQuery(
    SPECIALITIES,
    { ids, scope: route.scope, first: ids.length },
    { slow: true, skip: !hasAttributes },
  );
  const members = specialities.data?.group.members.nodes.map(({ influencer }) => influencer);
  return (
    <div class="ranking stack" aria-busy={specialities.isLoading}>
      <WideTable label="Influencers">
        <thead>
          <tr>
            <th class="number">Rank</th>
            <th>Influencer</th>
            <SortingHeader route={route} orderBy="SURPLUS" class="wide-only">
              Verdict
            </SortingHeader>
            {hasAttributes && <th class="wide-only">Speciality</th>}
            <SortingHeader route={route} orderBy="FOLLOWUPS" class="number">
              Followups
            </SortingHeader>
            <SortingHeader route={route} orderBy="DIRECT_FOLLOWUPS" class="number">
              Direct
            </SortingHeader>
            <th class="number wide-only">Followers</th>
            <th class="number wide-only">Per&nbsp;action</th>
            <SortingHeader route={route} orderBy="LAST_ACTIVE" class="number wide-only">
              Last&nbsp;active
            </SortingHeader>
          </tr>
        </thead>
        <tbody>
          {influencers.map((influencer, at) => {
            const { user, followupCount } = influencer;
            const to = toInfluencer(route, user.id);
            const speciality = hasAttributes && <Speciality influencer={members?.[at]} />;
            return (
              <tr key={user.id} class="opens" onClick={rowClick(to)}>
                <td class="number muted">{influencer.rank}</td>
                <th scope="row">
                  <Link to={to}>{userName(user)}</Link>
                  <CompactBadges record={influencer} />
                  <span class="under-name narrow-only">{speciality}</span>
                </th>
                <td class="nowrap wide-only">
                  <VerdictBadge record={influencer} /> <Surplus influencer={influencer} />
                </td>
                {speciality && <td class="speciality-cell wide-only">{speciality}</td>}
                <td class="number">
                  <strong>{count(followupCount)}</strong>
                  <Bar value={followupCount} max={max} />
                </td>
                <td class="number">{count(influencer.directCount)}</td>
                <td class="number wide-only">{count(influencer.followerCount)}</td>
                <td class="number wide-only">{decimal(influencer.followupsPerAction)}</td>
                <td class="number wide-only">
                  <LastActive record={influencer} />
                </td>
              </tr>
            );
          })}
        </tbody>
      </WideTable>
      <ErrorMessage answer={specialities} />
    </div>
  );
}
