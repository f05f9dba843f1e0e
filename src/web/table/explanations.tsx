import { useState } from 'preact/hooks';
import { useQuery } from '../client/use-query';
import { navigate } from '../routing/navigation';
import { type InfluencerRoute, setOf, type TableSettings, toRow } from '../routing/route';
import { idsOf } from '../text/names';
import { Legend } from '../ui/bar';
import { CsvLink, ExplorerLink } from '../ui/exports';
import { Panel } from '../ui/panel';
import { Loaded, Problem } from '../ui/states';
import { Coverage } from './coverage';
import { BOUND, LIFTS, rowKey, TABLE, tableIn } from './queries';
import { Sentences } from './sentence';
import { NoRows, TableControls } from './table-controls';
import { Tree } from './tree';

export function Explanations({ route }: { route: InfluencerRoute }) {
  const { id, scope, levels } = route;
  const level = levels[levels.length - 1];
  const settings = level.table;
  const change = (table: TableSettings) =>
    navigate({ ...route, levels: levels.with(-1, { ...level, table }) });

  const variables = { ...setOf(route), ...settings };
  const answer = useQuery(TABLE, variables);
  const afterwards = { slow: true, skip: !tableIn(answer.data)?.rows.length };
  const lifts = useQuery(LIFTS, variables, afterwards);
  const bound = useQuery(BOUND, variables, afterwards);
  const [pointed, point] = useState<number>();

  const { k, l, algorithm, attributes } = settings;
  const tools = (
    <>
      {/* The feed has no drill-down, and a scope in its place would give other follower counts and lifts. */}
      {levels.length === 1 && (
        <CsvLink
          feed={{
            name: 'explanations',
            scope,
            parameters: [
              ['influencer', id],
              ['k', k],
              ['l', l],
              ['algorithm', algorithm],
              ['attribute', attributes],
            ],
          }}
        />
      )}
      <ExplorerLink request={answer.request} />
    </>
  );
  return (
    <Panel
      title="Where the influence lies"
      about="A few kinds of follower and action that together cover most of the followups. Open a row to see who and what is in it."
      tools={tools}
    >
      <TableControls settings={settings} onChange={change} />
      <Loaded answer={answer} doing="Searching for the rows">
        {(data) => {
          const table = tableIn(data);
          if (!table?.rows.length) return <NoRows settings={settings} onChange={change} />;
          // Inside a row, that row's own lift is divided out, or it would be credited to the further features.
          const lifted = tableIn(lifts.data);
          const liftOf = new Map(
            lifted?.rows.map((row) => [rowKey(row), row.lift && row.lift / (lifted.header.lift ?? 1)]),
          );
          const rows = table.rows.map((row) => ({
            ...row,
            lift: liftOf.get(rowKey(row)),
            to: toRow(route, idsOf(row.features)),
          }));
          return (
            <>
              <Tree {...{ table, rows, pointed, point }} isLiftLoading={lifts.isLoading} />
              <Legend
                items={{
                  ...(rows.some((row) => row.features.some(({ id }) => id.startsWith('user.'))) && {
                    user: 'About the follower',
                  }),
                  ...(rows.some((row) => row.features.some(({ id }) => id.startsWith('action.'))) && {
                    action: 'About the action',
                  }),
                  solid: 'New followups',
                  pale: 'Also in an earlier row',
                }}
              />
              <Problem answer={lifts} />
              <Coverage
                table={table}
                settings={settings}
                upperBound={tableIn(bound.data)?.upperBound}
                isProving={bound.isLoading}
              />
              <Problem answer={bound} />
              <Sentences {...{ rows, pointed, point }} />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
