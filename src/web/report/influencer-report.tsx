import { Breakdowns } from '../breakdown/breakdowns';
import type { Dataset } from '../client/dataset';
import { runQuery } from '../client/use-query';
import { CreditList } from '../followups/credit-list';
import { DISTINCTIVE_PANEL, DistinctiveRows } from '../influencer/distinctive-rows';
import { figuresOf } from '../influencer/figures';
import { Conclusion } from '../influencer/conclusion';
import { EVIDENCE, INFLUENCER } from '../influencer/queries';
import { Actions, Followers } from '../influencer/tallies';
import { ALGORITHM_NAMES, type InfluencerRoute, followupSetOf } from '../routing/route';
import { COVERING_TITLE, CoveringTable } from '../table/covering-table';
import { longestRows } from '../table/no-rows';
import { BOUND, LIFTS, TABLE, tableIn } from '../table/queries';
import { featureName, idsOf, userName } from '../text/names';
import { count, pluralize } from '../text/numbers';
import { loadTimeline } from '../timeline/load-timeline';
import { plotTimeline } from '../timeline/plot-timeline';
import { timelineSentence } from '../timeline/timeline-words';
import { Chip, Chips } from '../ui/chips';
import { Figures } from '../ui/figures';
import { Panel } from '../ui/panel';
import type { Report } from './frame';
import { whenLoaded } from './when-loaded';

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
  if (!table) return undefined;
  const variables = { ...set, ...settings };
  const [lifts, bound] = await Promise.all([runQuery(LIFTS, variables), runQuery(BOUND, variables)]);
  return { table, settings, lifts: tableIn(lifts), upperBound: tableIn(bound)?.upperBound };
}

/** A report always has the breakdowns, and also the lists of the tab that is open. */
const FurtherPanels = ({ route }: { route: InfluencerRoute }) => (
  <>
    <Breakdowns route={route} />
    {route.tab === 'list' && (
      <>
        <Followers route={route} />
        <Actions route={route} />
      </>
    )}
    {route.tab === 'credit' && <CreditList route={route} />}
  </>
);

export async function influencerReport(route: InfluencerRoute, dataset: Dataset): Promise<Report> {
  const set = followupSetOf(route);
  const [{ influencer: profile }, { influencer: evidence }, timeline, covering, further] = await Promise.all([
    runQuery(INFLUENCER, set),
    runQuery(EVIDENCE, { ...set, windowSeconds: route.windowSeconds }),
    loadTimeline(route, dataset),
    loadCovering(route),
    whenLoaded(<FurtherPanels route={route} />, route, dataset),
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
        <Chips>
          {idsOf(user.features)
            .map(featureName)
            .map(({ side, attribute, value }) => (
              <Chip key={`${attribute}=${value}`} side={side} kind={attribute} text={value} />
            ))}
        </Chips>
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
        {further}
      </>
    ),
  };
}
