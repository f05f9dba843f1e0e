import type { ComponentChildren } from 'preact';
import { formatAmount, roughly } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { LastActive, CompactBadges, VerdictBadge } from '../evidence/badges';
import { amountOf, hasCredit } from '../evidence/credit';
import type { NextPost } from '../evidence/next-post';
import { SPECIALITIES, Speciality } from '../evidence/speciality';
import { verdictOf } from '../evidence/track-record';
import { Link, rowClick } from '../routing/navigation';
import { type InfluencerOrder, ORDER_NAMES, type OverviewRoute, toInfluencer } from '../routing/route';
import { userName } from '../text/names';
import { count, decimal, signed } from '../text/numbers';
import { Bar } from '../ui/bar';
import { EstimateText, RangeBar } from '../ui/estimate';
import { ErrorMessage } from '../ui/states';
import { WideTable } from '../ui/wide-table';
import { NEXT_POSTS, type Ranked } from './ranking-queries';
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

function Brought({ influencer: { credit } }: { influencer: Ranked }) {
  const amount = amountOf(credit);
  if (hasCredit(credit)) return <EstimateText estimate={amount} stacked />;
  return (
    <span class="muted stacked">
      no sign
      {amount.high > 0 && <span class="estimate-range"> at most {formatAmount(roughly(amount.high))}</span>}
    </span>
  );
}

function OneMorePost({ influencer, forecast }: { influencer: Ranked; forecast?: NextPost }) {
  if (!hasCredit(influencer.credit)) return <span class="muted">–</span>;
  if (influencer.cautions.length > 0) return <span class="muted">in doubt</span>;
  if (!forecast) return <span class="muted">…</span>;
  if (forecast.pastActionCount === 0) return <span class="muted">too early</span>;
  return <EstimateText estimate={amountOf(forecast.credit)} stacked />;
}

interface TableProps {
  route: OverviewRoute;
  influencers: Ranked[];
  /** With credit the table shows what people brought, and without it more about their followups. */
  isCredited: boolean;
  /** The bars of followups are full at this number. */
  max: number;
}

export function RankingTable({ route, influencers, isCredited, max }: TableProps) {
  const { attributes, currency, value } = useDataset();
  const hasAttributes = attributes.length > 0;
  const ids = influencers.map(({ user }) => user.id);
  const page = { ids, scope: route.scope, first: ids.length };
  const specialities = useQuery(SPECIALITIES, page, { slow: true, skip: !hasAttributes });
  const nextPosts = useQuery(
    NEXT_POSTS,
    { ...page, windowSeconds: route.windowSeconds },
    { slow: true, skip: !isCredited },
  );
  const members = specialities.data?.group.members.nodes.map(({ influencer }) => influencer);
  const forecasts = nextPosts.data?.group.members.nodes.map(({ influencer }) => influencer.forecast);
  const mostBrought = Math.max(...influencers.map(({ credit }) => amountOf(credit).high));
  const unit = value === null ? 'followups' : (currency ?? 'value');
  const hasDirect = !isCredited || route.orderBy === 'DIRECT_FOLLOWUPS';
  const secondary = isCredited ? 'number wide-only' : 'number';
  return (
    <div class="ranking stack" aria-busy={specialities.isLoading || nextPosts.isLoading}>
      <WideTable label="Influencers">
        <thead>
          <tr>
            {!isCredited && <th class="number">Rank</th>}
            <th>Influencer</th>
            <SortingHeader route={route} orderBy="SURPLUS" class="wide-only">
              Verdict
            </SortingHeader>
            {isCredited && (
              <>
                <SortingHeader
                  route={route}
                  orderBy={value === null ? 'CREDIT' : 'CREDITED_VALUE'}
                  class="number"
                >
                  Brought ({unit})
                </SortingHeader>
                <td class="bar-cell wide-only" />
                <SortingHeader route={route} orderBy="FORECAST" class="number wide-only">
                  One more post
                </SortingHeader>
              </>
            )}
            <SortingHeader route={route} orderBy="FOLLOWUPS" class={secondary}>
              Followups
            </SortingHeader>
            {hasDirect && (
              <SortingHeader route={route} orderBy="DIRECT_FOLLOWUPS" class="number wide-only">
                Direct
              </SortingHeader>
            )}
            {!isCredited && (
              <>
                <th class="number wide-only">Followers</th>
                <th class="number wide-only">Per&nbsp;action</th>
              </>
            )}
            <SortingHeader route={route} orderBy="LAST_ACTIVE" class="number wide-only">
              Last&nbsp;active
            </SortingHeader>
          </tr>
        </thead>
        <tbody>
          {influencers.map((influencer, at) => {
            const { user, followupCount, credit, cautions } = influencer;
            const to = toInfluencer(route, user.id);
            const range = (
              <RangeBar
                estimate={amountOf(credit)}
                max={mostBrought}
                isDoubtful={!hasCredit(credit) || cautions.length > 0}
              />
            );
            return (
              <tr key={user.id} class="opens" onClick={rowClick(to)}>
                {!isCredited && <td class="number muted">{influencer.rank}</td>}
                <th scope="row">
                  <Link to={to}>{userName(user)}</Link>
                  {hasAttributes && (
                    <span class="under-name speciality-line">
                      <Speciality influencer={members?.[at]} />
                    </span>
                  )}
                  <CompactBadges record={influencer} />
                </th>
                <td class="wide-only">
                  <VerdictBadge record={influencer} />{' '}
                  {route.orderBy === 'SURPLUS' && <Surplus influencer={influencer} />}
                </td>
                {isCredited && (
                  <>
                    <td class="number">
                      <Brought influencer={influencer} />
                      <div class="narrow-only">{range}</div>
                    </td>
                    <td class="bar-cell wide-only">{range}</td>
                    <td class="number wide-only next-post">
                      <OneMorePost influencer={influencer} forecast={forecasts?.[at]} />
                    </td>
                  </>
                )}
                <td class={secondary}>
                  {isCredited ? (
                    count(followupCount)
                  ) : (
                    <>
                      <strong>{count(followupCount)}</strong>
                      <Bar value={followupCount} max={max} />
                    </>
                  )}
                </td>
                {hasDirect && <td class="number wide-only">{count(influencer.directCount)}</td>}
                {!isCredited && (
                  <>
                    <td class="number wide-only">{count(influencer.followerCount)}</td>
                    <td class="number wide-only">{decimal(influencer.followupsPerAction)}</td>
                  </>
                )}
                <td class="number wide-only">
                  <LastActive record={influencer} />
                </td>
              </tr>
            );
          })}
        </tbody>
      </WideTable>
      <ErrorMessage answer={specialities} />
      <ErrorMessage answer={nextPosts} />
    </div>
  );
}
