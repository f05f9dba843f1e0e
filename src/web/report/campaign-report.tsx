import { runBacktest } from '../campaign/run-backtest';
import { SEEDS_PANEL, SeedList } from '../campaign/seed-list';
import { SEEDS, seedVariables, usersOf } from '../campaign/seeds-query';
import { checkedIds, FIRST_FOLLOWUP, periodsOf, splitOf } from '../campaign/split';
import { CampaignFigures, CampaignConclusion } from '../campaign/summary';
import { BACKTEST_PANEL, BacktestResult } from '../campaign/backtest';
import type { Dataset } from '../client/dataset';
import { runQuery } from '../client/use-query';
import { SPECIALITIES, Speciality } from '../evidence/speciality';
import { timingSentence } from '../evidence/timing-words';
import type { CampaignRoute } from '../routing/route';
import { conditionsInWords } from '../scope/scope-words';
import { idsOf, userName } from '../text/names';
import { pluralize } from '../text/numbers';
import { Panel } from '../ui/panel';
import type { Report } from './frame';

export async function campaignReport(route: CampaignRoute, dataset: Dataset): Promise<Report> {
  const { scope, keep, exclude } = route;
  const { seeds } = await runQuery(SEEDS, seedVariables(route));
  if (seeds.followupCount === 0) throw new Error('This campaign has no followups.');
  const users = usersOf(seeds);
  const ids = idsOf(users);
  const kept = users.filter(({ id }) => keep.includes(id)).map(userName);
  const [start, { group }] = await Promise.all([
    runQuery(FIRST_FOLLOWUP, { ids: checkedIds(route, users), scope }),
    runQuery(SPECIALITIES, { ids, scope, first: ids.length }),
  ]);
  const periods = periodsOf(route, splitOf(route, dataset, start.group.followups.nodes.at(0)?.time));
  const backtest = periods && (await runBacktest(route, periods, dataset));
  const conditions = conditionsInWords(route.where).map(({ kind, text }) => `${kind} ${text}`);
  return {
    title: `A campaign with ${pluralize(ids.length, 'seed')}`,
    settings: {
      'Picked among': conditions.length > 0 ? `people who match: ${conditions.join('; ')}` : 'everyone',
      ...(kept.length > 0 && { 'Kept by hand': `${kept.join(', ')}, whatever the filters` }),
      ...(exclude.length > 0 && { 'Left out, by id': exclude.join(', ') }),
    },
    content: (
      <>
        <CampaignConclusion route={route} seeds={seeds} />
        <CampaignFigures seeds={seeds} />
        <Panel {...SEEDS_PANEL}>
          <SeedList route={{ ...route, swap: undefined }} seeds={seeds} />
        </Panel>
        {backtest && (
          <Panel {...BACKTEST_PANEL}>
            <BacktestResult backtest={backtest} />
          </Panel>
        )}
        <Panel title="Seed by seed">
          <ol class="seed-notes">
            {seeds.members.nodes.map(({ influencer }, at) => (
              <li key={at}>
                <strong>{userName(influencer.user)}.</strong> {timingSentence(influencer)}
                {dataset.attributes.length > 0 && (
                  <>
                    {' '}
                    Speciality: <Speciality influencer={group.members.nodes[at].influencer} />
                  </>
                )}
              </li>
            ))}
          </ol>
        </Panel>
      </>
    ),
  };
}
