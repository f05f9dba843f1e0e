import { useDataset } from '../client/dataset';
import { usePagedQuery } from '../client/use-paged-query';
import { conditionParameters } from '../routing/address';
import { navigate } from '../routing/navigation';
import { type InfluencerOrder, ORDER_NAMES, type OverviewRoute } from '../routing/route';
import { ConditionControls } from '../scope/condition-controls';
import { userSearchOf } from '../text/names';
import { count } from '../text/numbers';
import { CsvLink, ExplorerLink } from '../ui/exports';
import { SelectField } from '../ui/fields';
import { Pager } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Empty, Loaded, NoFollowups } from '../ui/states';
import { RANKING } from './ranking-queries';
import { RankingTable } from './ranking-table';

const MAX_DOWNLOADED = 1000;

const CREDIT_ORDERS: InfluencerOrder[] = ['CREDITED_VALUE', 'CREDIT', 'FORECAST'];

/** Lists the orders that tell people apart in this dataset, and the current order even if it does not. */
function ordersFor(current: InfluencerOrder, isCredited: boolean, hasValues: boolean) {
  const isUseful = (order: InfluencerOrder) =>
    (isCredited || !CREDIT_ORDERS.includes(order)) && (hasValues || order !== 'CREDITED_VALUE');
  return (Object.entries(ORDER_NAMES) as [InfluencerOrder, string][]).filter(
    ([order]) => order === current || isUseful(order),
  );
}

/** `isCredited` says whether anyone in the scope has credit. */
export function Ranking({ route, isCredited }: { route: OverviewRoute; isCredited: boolean }) {
  const { scope, where, windowSeconds } = route;
  const hasValues = useDataset().value !== null;
  const byCredit = hasValues ? 'CREDITED_VALUE' : 'CREDIT';
  const orderBy = route.orderBy ?? (isCredited ? byCredit : 'FOLLOWUPS');
  const search = userSearchOf(route.search);
  const [answer, pages] = usePagedQuery(
    RANKING,
    { scope, search, where, orderBy, windowSeconds },
    { debounce: search !== undefined },
  );
  const isCut = (answer.shown?.influencers.totalCount ?? 0) > MAX_DOWNLOADED;
  const tools = (
    <>
      {!search && (
        <CsvLink
          label={isCut ? `Download top ${count(MAX_DOWNLOADED)}` : undefined}
          feed={{
            name: 'influencers',
            scope,
            parameters: [
              ['top', MAX_DOWNLOADED],
              ['orderBy', orderBy.toLowerCase()],
              ...conditionParameters(where),
              ['windowSeconds', windowSeconds],
            ],
          }}
        />
      )}
      <ExplorerLink request={answer.request} />
    </>
  );
  return (
    <Panel
      title={isCredited ? 'Who is worth it' : 'Who has the most followups'}
      about={
        isCredited
          ? 'What each person brought that would not have come anyway. A followup is anyone doing the same after them, for whatever reason.'
          : 'A followup is someone doing the same after them. The verdict says whether that is more than being early.'
      }
      tools={tools}
    >
      <ConditionControls route={route}>
        <input
          class="input ranking-search"
          type="search"
          aria-label="Search influencers"
          placeholder="Search by name or id…"
          value={route.search}
          onInput={(event) => navigate({ ...route, search: event.currentTarget.value }, 'replace')}
        />
        <SelectField
          label="Order by"
          value={orderBy}
          options={ordersFor(orderBy, isCredited, hasValues)}
          onChange={(orderBy) => navigate({ ...route, orderBy })}
        />
      </ConditionControls>
      <Loaded answer={answer} loadingText="Ranking influencers">
        {({ leader, influencers }) => {
          if (leader.nodes.length === 0) {
            return (
              <NoFollowups
                route={route}
                otherwise="Nobody acted after someone they follow. Check that the log and the follows use the same user ids."
              />
            );
          }
          if (influencers.totalCount === 0) {
            return (
              <Empty title="No influencer matches">
                <p>
                  {search ? 'Try fewer letters.' : 'Take a filter away.'} Only users with a followup in the
                  scope are listed.
                </p>
              </Empty>
            );
          }
          return (
            <>
              <RankingTable
                route={{ ...route, orderBy }}
                isCredited={isCredited}
                influencers={influencers.nodes}
                max={leader.nodes[0].followupCount}
              />
              <Pager pages={pages} list={influencers} />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
