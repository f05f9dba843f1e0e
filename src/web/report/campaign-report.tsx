import { Comparison, PERIODS } from '../campaign/comparison';
import { LATER_ROWS_PANEL } from '../campaign/later-rows';
import { loadUsers, namesOf } from '../campaign/people';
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

export async function choicesInWords({ where, keep, exclude }: CampaignRoute): Promise<Report['settings']> {
  const conditions = conditionsInWords(where).map(({ kind, text }) => `${kind} ${text}`);
  const [kept, leftOut] = await Promise.all([loadUsers(keep), loadUsers(exclude)]);
  return {
    'Picked among': conditions.length > 0 ? `people who match: ${conditions.join('; ')}` : 'everyone',
    ...(kept.length > 0 && { 'Kept by hand': `${namesOf(kept)}, whatever the filters` }),
    ...(leftOut.length > 0 && { 'Left out': namesOf(leftOut) }),
  };
}

export async function campaignReport(route: CampaignRoute, dataset: Dataset): Promise<Report> {
  const { scope } = route;
  const { seeds } = await runQuery(SEEDS, seedVariables(route));
  if (seeds.followupCount === 0) throw new Error('This campaign has no followups.');
  const users = usersOf(seeds);
  const ids = idsOf(users);
  const [start, { group }] = await Promise.all([
    runQuery(FIRST_FOLLOWUP, { ids, scope }),
    runQuery(SPECIALITIES, { ids, scope, first: ids.length }),
  ]);
  const periods = periodsOf(route, splitOf(route, dataset, start.group.followups.nodes.at(0)?.time));
  const backtest = periods && (await runBacktest(route, periods, dataset));
  const rowsOf = checkedIds(route, users);
  const rows =
    periods &&
    (await runQuery(PERIODS, { ids: rowsOf, earlier: periods.earlier, later: periods.later, ...route.table }))
      .group.explanations;
  return {
    title: `A campaign with ${pluralize(ids.length, 'seed')}`,
    settings: await choicesInWords(route),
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
        {rows && (
          <Panel {...LATER_ROWS_PANEL}>
            {rowsOf.length < ids.length && (
              <p>These are the followups of {namesOf(users.filter(({ id }) => rowsOf.includes(id)))}.</p>
            )}
            {rows.rows.length > 0 && rows.appliedTo.header.followupCount > 0 ? (
              <Comparison table={rows} />
            ) : (
              <p>There are no rows that can be compared across this date.</p>
            )}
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
                    <Speciality influencer={group.members.nodes[at].influencer} />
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
