import { useDataset } from '../client/dataset';
import { useAnswer } from '../client/use-answer';
import { useQuery } from '../client/use-query';
import { navigate } from '../routing/navigation';
import type { CampaignRoute } from '../routing/route';
import { idsOf, type Named } from '../text/names';
import { DateField } from '../ui/fields';
import { Panel } from '../ui/panel';
import { Empty, Loaded, ErrorMessage } from '../ui/states';
import { LaterRows } from './later-rows';
import { runBacktest } from './run-backtest';
import { seedVariables } from './seeds-query';
import { FIRST_FOLLOWUP, type Periods, periodsOf, splitOf } from './split';
import { BACKTEST_PANEL, BacktestResult } from './backtest';

function SeedBacktest({ route, periods }: { route: CampaignRoute; periods: Periods }) {
  const dataset = useDataset();
  const question = { ...seedVariables(route), keep: [], exclude: [], periods };
  const answer = useAnswer(question, (signal) => runBacktest(route, periods, dataset, signal), {
    slow: true,
  });
  return (
    <Loaded answer={answer} loadingText="Picking seeds on the earlier period">
      {(backtest) => <BacktestResult backtest={backtest} />}
    </Loaded>
  );
}

interface LaterPeriodProps {
  route: CampaignRoute;
  users: Named[];
  /** This flag is true while a new set of seeds is loading, so that no query is sent for the old set. */
  isWaiting: boolean;
}

/** Splits the scope at a date, and shows whether the seeds and rows picked before that date hold up after it. */
export function LaterPeriod({ route, users, isWaiting }: LaterPeriodProps) {
  const start = useQuery(FIRST_FOLLOWUP, { ids: idsOf(users), scope: route.scope }, { skip: isWaiting });
  const split = splitOf(route, useDataset(), start.shown?.group.followups.nodes.at(0)?.time);
  const periods = periodsOf(route, split);
  return (
    <div class="stack" aria-busy={start.isLoading}>
      <Panel {...BACKTEST_PANEL}>
        <div class="controls">
          <DateField
            label="Later period starts"
            value={split}
            onChange={(split) => navigate({ ...route, split })}
          />
        </div>
        <ErrorMessage answer={start} />
        {periods && <SeedBacktest route={route} periods={periods} />}
        {!periods && start.data && (
          <Empty title="This date leaves one period with no followups">
            <p>Choose a date inside the scope.</p>
          </Empty>
        )}
      </Panel>
      {periods && <LaterRows {...{ route, users, periods }} />}
    </div>
  );
}
