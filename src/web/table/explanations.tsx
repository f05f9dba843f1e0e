import { useState } from 'preact/hooks';
import { runQuery, useQuery } from '../client/use-query';
import { navigate } from '../routing/navigation';
import { type InfluencerRoute, followupSetOf, type TableSettings } from '../routing/route';
import { CsvLink, ExplorerLink } from '../ui/exports';
import { Panel } from '../ui/panel';
import { Loaded, ErrorMessage } from '../ui/states';
import { COVERING_TITLE, CoveringTable } from './covering-table';
import { NoRows } from './no-rows';
import { BOUND, LIFTS, TABLE, tableIn } from './queries';
import { TableControls } from './table-controls';

export function Explanations({ route }: { route: InfluencerRoute }) {
  const { id, scope, levels } = route;
  const level = levels[levels.length - 1];
  const settings = level.table;
  const change = (table: TableSettings) =>
    navigate({ ...route, levels: levels.with(-1, { ...level, table }) });

  const [isAdjusting, setAdjusting] = useState(false);

  const variables = { ...followupSetOf(route), ...settings };
  const answer = useQuery(TABLE, variables);
  const afterwards = { slow: true, skip: !tableIn(answer.data)?.rows.length };
  const lifts = useQuery(LIFTS, variables, afterwards);
  const bound = useQuery(BOUND, variables, afterwards);
  const hasRows = async (l: number, signal: AbortSignal) =>
    !!tableIn(await runQuery(TABLE, { ...variables, l }, signal))?.rows.length;

  const { k, l, algorithm, attributes } = settings;
  const tools = (
    <>
      <button
        class="button small quiet folds"
        aria-expanded={isAdjusting}
        onClick={() => setAdjusting(!isAdjusting)}
      >
        Adjust
      </button>
      {/* Only the top level has a download. The feed cannot drill down, and a narrower scope would give other
          follower counts and lifts. */}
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
      title={COVERING_TITLE}
      about="A few kinds of follower and action that together cover most of the followups. Open a row to see who and what is in it."
      tools={tools}
    >
      {isAdjusting && <TableControls settings={settings} onChange={change} />}
      <Loaded answer={answer} loadingText="Searching for the rows">
        {(data) => {
          const table = tableIn(data);
          if (!table?.rows.length)
            return <NoRows question={variables} {...{ settings, hasRows }} onChange={change} />;
          return (
            <>
              <CoveringTable
                {...{ route, table, settings }}
                lifts={tableIn(lifts.data)}
                isLiftLoading={lifts.isLoading}
                upperBound={tableIn(bound.data)?.upperBound}
                isProving={bound.isLoading}
              />
              <ErrorMessage answer={lifts} />
              <ErrorMessage answer={bound} />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
