import type { Dataset } from '../client/dataset';
import { runQuery } from '../client/use-query';
import { DISTINCTIVE_PANEL, DistinctiveRows } from '../influencer/distinctive-rows';
import { figuresOf } from '../influencer/figures';
import { Conclusion } from '../influencer/conclusion';
import { EVIDENCE, INFLUENCER } from '../influencer/queries';
import { ALGORITHM_NAMES, type InfluencerRoute, followupSetOf } from '../routing/route';
import { COVERING_TITLE, CoveringTable } from '../table/covering-table';
import { longestRows } from '../table/no-rows';
import { LIFTS, TABLE, tableIn } from '../table/queries';
import { userName } from '../text/names';
import { count, pluralize } from '../text/numbers';
import { loadTimeline } from '../timeline/load-timeline';
import { plotTimeline } from '../timeline/plot-timeline';
import { timelineSentence } from '../timeline/timeline-words';
import { Figures } from '../ui/figures';
import { Panel } from '../ui/panel';
import type { Report } from './frame';

/**
 * Loads the explanation table with the longest rows that exist, up to the chosen length, because the reader of a
 * saved report cannot ask for shorter rows.
 */
async function loadCovering(route: InfluencerRoute) {
  const [set, wanted] = [followupSetOf(route), route.levels[0].table];
  const tableAt = async (l: number) => tableIn(await runQuery(TABLE, { ...set, ...wanted, l }));
  const l = await longestRows(wanted.l, async (l) => !!(await tableAt(l))?.rows.length);
  const table = l > 0 ? await tableAt(l) : undefined;
  const settings = { ...wanted, l };
  return table && { table, settings, lifts: tableIn(await runQuery(LIFTS, { ...set, ...settings })) };
}

export async function influencerReport(route: InfluencerRoute, dataset: Dataset): Promise<Report> {
  const set = followupSetOf(route);
  const [{ influencer: profile }, { influencer: evidence }, timeline, covering] = await Promise.all([
    runQuery(INFLUENCER, set),
    runQuery(EVIDENCE, { ...set, windowSeconds: route.windowSeconds }),
    loadTimeline(route, dataset),
    loadCovering(route),
  ]);
  if (!profile || !evidence) throw new Error(`There is no longer a user with the id “${route.id}”.`);
  const { user, rank } = profile;
  const chart = plotTimeline(timeline, { width: 680, height: 150 });
  chart.setAttribute('aria-hidden', 'true');
  const { k, l, algorithm, attributes } = covering?.settings ?? route.levels[0].table;
  return {
    title: userName(user),
    settings: {
      Influencer: `id ${user.id}${rank === null ? '' : `, rank ${count(rank)} by followups`}`,
      ...(covering && {
        Table: `at most ${pluralize(k, 'row')} of ${pluralize(l, 'feature')}, by the algorithm ${ALGORITHM_NAMES[algorithm]}, on ${attributes?.join(', ') ?? 'all attributes'}`,
      }),
    },
    content: (
      <>
        <Conclusion route={route} evidence={evidence} />
        <Figures figures={figuresOf(profile, false)} />
        <Panel {...DISTINCTIVE_PANEL}>
          <DistinctiveRows route={route} set={evidence.having} />
        </Panel>
        <Panel title="Followups over time" about={timelineSentence(timeline)}>
          <div
            class="chart"
            role="img"
            aria-label="Followups by period"
            ref={(frame) => frame?.append(chart)}
          />
        </Panel>
        {covering && (
          <Panel
            title={COVERING_TITLE}
            about="A few kinds of follower and action that together cover most of the followups."
          >
            <CoveringTable route={route} {...covering} />
          </Panel>
        )}
      </>
    ),
  };
}
