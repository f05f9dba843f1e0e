import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { navigate } from '../routing/navigation';
import type { CampaignRoute, TableSettings } from '../routing/route';
import { NoRows, TableControls } from '../table/table-controls';
import { idsOf, type Named, userName } from '../text/names';
import { day, isoDate, millisOf } from '../text/times';
import { ExplorerLink } from '../ui/exports';
import { DateField, SelectField } from '../ui/fields';
import { Panel } from '../ui/panel';
import { Empty, Loaded, Problem } from '../ui/states';
import { Comparison, PERIODS } from './comparison';

const START = graphql(`
  query FirstFollowup($ids: [ID!], $scope: Scope) {
    group(ids: $ids, scope: $scope) {
      followups(first: 1) {
        nodes {
          time
        }
      }
    }
  }
`);

const halfway = (start: string, end: string) => isoDate((millisOf(start) + millisOf(end)) / 2);

interface LaterPeriodProps {
  route: CampaignRoute;
  users: Named[];
  /** While other seeds are being picked. */
  isWaiting: boolean;
}

/** Finds a table on the followups before a date, and counts its rows on those from that date on. */
export function LaterPeriod({ route, users, isWaiting }: LaterPeriodProps) {
  const { scope, table: settings } = route;
  const check = users.find(({ id }) => id === route.check)?.id;
  const ids = check === undefined ? idsOf(users) : [check];
  const change = (table: TableSettings) => navigate({ ...route, table });

  // The dataset's own first time would not do: one misdated event can put it decades early.
  const start = useQuery(START, { ids, scope }, { skip: isWaiting });
  const first = start.data?.group.followups.nodes.at(0)?.time;
  const { lastTime } = useDataset();
  const last = scope.until && lastTime && millisOf(scope.until) < millisOf(lastTime) ? scope.until : lastTime;
  const split = route.split ?? (first && last ? halfway(first, last) : undefined);
  const isInside =
    !!split &&
    !!first &&
    millisOf(split) > millisOf(first) &&
    !(scope.until && millisOf(split) >= millisOf(scope.until));
  const answer = useQuery(
    PERIODS,
    { ids, earlier: { ...scope, until: split }, later: { ...scope, from: split }, ...settings },
    { skip: !isInside, slow: true },
  );

  const noSplit = (
    <Empty title="This date leaves one period with no followups">
      <p>
        {first
          ? `Choose a date after ${day(first)}, when the first one came, and before the last.`
          : 'Choose another seed, or widen the scope.'}
      </p>
    </Empty>
  );
  return (
    <Panel
      title="Does it hold later?"
      about="Rows are found on the earlier followups, then counted on the later ones. Those that keep their share are a safer guide."
      tools={isInside && <ExplorerLink request={answer.request} />}
    >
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
        <DateField
          label="Later period starts"
          value={split}
          onChange={(split) => navigate({ ...route, split })}
        />
      </TableControls>
      <Problem answer={start} />
      {start.data && !isInside
        ? noSplit
        : !start.error && (
            <Loaded answer={{ ...answer, isLoading: !answer.data }} doing="Comparing the periods">
              {({ group: { explanations: table } }) => {
                if (table?.appliedTo.header.followupCount === 0) return noSplit;
                return table?.rows.length ? (
                  <Comparison table={table} />
                ) : (
                  <NoRows settings={settings} onChange={change} />
                );
              }}
            </Loaded>
          )}
    </Panel>
  );
}
