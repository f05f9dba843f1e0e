import { runQuery, useQuery } from '../client/use-query';
import { navigate } from '../routing/navigation';
import type { CampaignRoute, TableSettings } from '../routing/route';
import { NoRows } from '../table/no-rows';
import { TableControls } from '../table/table-controls';
import { type Named, userName } from '../text/names';
import { ExplorerLink } from '../ui/exports';
import { SelectField } from '../ui/fields';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { Comparison, PERIODS } from './comparison';
import { checkedIds, type Periods } from './split';

export const LATER_ROWS_PANEL = {
  title: 'Do their rows hold later?',
  about:
    'The campaign’s rows are found before the same day, and counted afterwards. Those that keep their share are a safer guide.',
};

/**
 * Finds an explanation table on the followups before the split date, and shows
 * how much its rows cover from that date on.
 */
export function LaterRows({
  route,
  users,
  periods,
}: {
  route: CampaignRoute;
  users: Named[];
  periods: Periods;
}) {
  const { table: settings } = route;
  const check = users.find(({ id }) => id === route.check)?.id;
  const ids = checkedIds(route, users);
  const change = (table: TableSettings) => navigate({ ...route, table });
  const variables = { ids, earlier: periods.earlier, later: periods.later, ...settings };
  const answer = useQuery(PERIODS, variables, { slow: true });
  const hasRows = async (l: number, signal: AbortSignal) =>
    !!(await runQuery(PERIODS, { ...variables, l }, signal)).group.explanations?.rows.length;
  return (
    <Panel {...LATER_ROWS_PANEL} tools={<ExplorerLink request={answer.request} />}>
      <TableControls settings={settings} onChange={change}>
        <SelectField
          label="Followups of"
          value={check}
          options={[
            [undefined, 'All seeds'],
            ...users.map((user): [string, string] => [user.id, userName(user)]),
          ]}
          onChange={(check) => navigate({ ...route, check })}
        />
      </TableControls>
      <Loaded answer={answer} loadingText="Comparing the periods">
        {({ group: { explanations: table } }) => {
          if (!table?.header.followupCount || !table.appliedTo.header.followupCount)
            return (
              <Empty title="This date leaves one period with no followups">
                <p>Choose another date above, or another seed.</p>
              </Empty>
            );
          return table.rows.length > 0 ? (
            <Comparison table={table} />
          ) : (
            <NoRows question={variables} {...{ settings, hasRows }} onChange={change} />
          );
        }}
      </Loaded>
    </Panel>
  );
}
