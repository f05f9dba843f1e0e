import { formatAmount } from '../../model/estimates';
import { feesOf, totalFee, withoutFee } from '../campaign/fees';
import { ListFindings } from '../campaign/list-check';
import { loadUsers, namesOf, people } from '../campaign/people';
import { PickList } from '../campaign/pick-list';
import { CURVE_LABEL, CURVE_TITLE, CurveLegend, hasCurve, NoFeesNote, UnknownNote } from '../campaign/plan';
import { CHECK_LIST, listVariables, loadCurve, picksOf, PLAN, planVariables } from '../campaign/plan-query';
import { curveSentence, PlanConclusion } from '../campaign/plan-words';
import { plotCurve } from '../campaign/plot-curve';
import type { Dataset } from '../client/dataset';
import { runQuery } from '../client/use-query';
import type { CampaignRoute } from '../routing/route';
import { Panel } from '../ui/panel';
import { choicesInWords } from './campaign-report';
import type { Report } from './frame';
import { Picture } from './picture';

export async function planReport(shown: CampaignRoute, dataset: Dataset): Promise<Report> {
  const route = { ...shown, swap: undefined };
  const fees = feesOf(route, dataset);
  const variables = planVariables(route, fees);
  const { plan } = await runQuery(PLAN, variables);
  const curve = fees && hasCurve(plan) && (await loadCurve(route, fees, totalFee(variables.keep, fees)));
  const unpriced = await loadUsers(withoutFee(route.keep, fees));
  const hasFees = fees !== undefined;
  const budget = route.budget === undefined ? undefined : formatAmount(route.budget, dataset.currency);
  return {
    title: hasFees && budget ? `A plan for ${budget}` : `A plan with ${people(picksOf(plan).length)}`,
    settings: {
      Budget: budget ?? 'none',
      Fees: fees
        ? `of ${people(fees.length)}${route.spendAll ? ', paid even where they bring less' : ''}`
        : 'none',
      ...(await choicesInWords(route)),
    },
    content: (
      <>
        <PlanConclusion {...{ route, plan, hasFees }}>
          {hasFees ? <UnknownNote /> : <NoFeesNote route={route} />}
          {unpriced.length > 0 && (
            <p class="take-care">
              You kept {namesOf(unpriced)}, but nobody can be in the plan without a fee.
            </p>
          )}
        </PlanConclusion>
        {curve && curve.ceiling > 0 && (
          <Panel title={CURVE_TITLE} about={curveSentence(curve, dataset)}>
            <Picture label={CURVE_LABEL} draw={(size) => plotCurve(curve, dataset, size)} />
            <CurveLegend />
          </Panel>
        )}
        {picksOf(plan).length > 0 && (
          <Panel title="The plan">
            <PickList label="The plan" {...{ route, plan, hasFees }} />
          </Panel>
        )}
      </>
    ),
  };
}

export async function listReport(route: CampaignRoute, ids: string[], dataset: Dataset): Promise<Report> {
  const fees = feesOf(route, dataset);
  const { checkList } = await runQuery(CHECK_LIST, listVariables(route, ids, fees));
  return {
    title: `A list of ${people(ids.length)}`,
    settings: await choicesInWords({ ...route, keep: [], exclude: [] }),
    content: <ListFindings {...{ route, ids, fees }} {...checkList} />,
  };
}
