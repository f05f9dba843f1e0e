import { useEffect } from 'preact/hooks';
import { formatAmount } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { download } from '../client/feeds';
import { useAnswer } from '../client/use-answer';
import { useQuery } from '../client/use-query';
import { Link } from '../routing/navigation';
import type { CampaignRoute } from '../routing/route';
import { idsOf, userName } from '../text/names';
import { Legend } from '../ui/bar';
import { Chart } from '../ui/chart';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { useDownload } from '../ui/use-download';
import { type Cost, save, saved, totalFee, withoutFee } from './fees';
import { unknownSentence } from './list-reader';
import { UserNames } from './people';
import { PickList } from './pick-list';
import { loadCurve, pickedUsers, picksOf, PLAN, type Plan, planVariables } from './plan-query';
import { PlanSwap } from './plan-swap';
import { curveSentence, PlanConclusion } from './plan-words';
import { ReadoutLink } from './readout-link';
import { SeedControls } from './seed-controls';

/** A curve would suggest that money buys followups, so a plan that has no credit to go by gets none. */
export const hasCurve = ({ basis }: Plan): boolean => basis !== 'FOLLOWUPS';

export const CURVE_TITLE = 'What another budget would bring';
export const CURVE_LABEL = 'What a plan brings, against its budget';
export const CurveLegend = () => <Legend items={{ solid: 'Expected', pale: 'Range, nine times in ten' }} />;

/** Explains why a plan goes by the number of people although its address speaks of money. */
export const NoFeesNote = ({ route }: { route: CampaignRoute }) => (
  <p>
    {route.fees
      ? 'This plan was made with fees, which a link never holds. Add them again to see the same plan.'
      : 'The budget is not used yet, because nobody has a fee. Add what people charge to fit the plan to it.'}
  </p>
);

export function UnknownNote() {
  const unknown = saved('unknown', useDataset());
  return unknown.length > 0 ? <p class="muted">{unknownSentence(unknown)}</p> : null;
}

function BudgetCurve({ route, fees, floor }: { route: CampaignRoute; fees: Cost[]; floor: number }) {
  const dataset = useDataset();
  const answer = useAnswer(planVariables(route, fees), (signal) => loadCurve(route, fees, floor, signal), {
    slow: true,
    debounce: true,
  });
  if (answer.shown?.ceiling === 0) return null;
  return (
    <Panel title={CURVE_TITLE} about={answer.shown && curveSentence(answer.shown, dataset)}>
      <Loaded answer={answer} loadingText="Trying other budgets">
        {(curve) => (
          <div>
            <Chart
              label={CURVE_LABEL}
              height={240}
              data={curve}
              draw={async (size) => (await import('./plot-curve')).plotCurve(curve, dataset, size)}
            />
            <CurveLegend />
          </div>
        )}
      </Loaded>
    </Panel>
  );
}

/** The feed is asked for these picks alone, so that nobody else's fee is sent. It has no link, which would hold fees. */
export function SavePlan({ route, plan, hasFees }: { route: CampaignRoute; plan: Plan; hasFees: boolean }) {
  const picks = picksOf(plan);
  const { isBusy, failure, start } = useDownload(() =>
    download({
      name: 'plan',
      scope: route.scope,
      parameters: [
        ['keep', idsOf(pickedUsers(plan))],
        ['count', picks.length],
        ['cost', hasFees ? picks.map(({ influencer, cost }) => `${influencer.user.id}:${cost}`) : undefined],
        ['windowSeconds', route.windowSeconds],
      ],
    }),
  );
  return (
    <>
      <button class="button small quiet" onClick={start}>
        {isBusy ? 'Downloading…' : 'Download CSV'}
      </button>
      {failure && (
        <span class="note" role="alert">
          The download failed ({failure.message.trim()}). Try again.
        </span>
      )}
    </>
  );
}

export function PlanView({ route, fees }: { route: CampaignRoute; fees?: Cost[] }) {
  const dataset = useDataset();
  const variables = planVariables(route, fees);
  const floor = totalFee(variables.keep, fees);
  const isOver = floor > (route.budget ?? Infinity);
  const answer = useQuery(PLAN, variables, { debounce: true, skip: isOver });
  const [plan, shown] = isOver ? [] : [answer.data?.plan, answer.shown?.plan];
  useEffect(() => plan && save('lineUp', dataset, pickedUsers(plan)), [plan]);

  const hasFees = fees !== undefined;
  const unpriced = withoutFee(route.keep, fees);
  const leaving = plan && pickedUsers(plan).find(({ id }) => id === route.swap);
  const tools = plan && picksOf(plan).length > 0 && (
    <>
      <SavePlan {...{ route, plan, hasFees }} />
      <ReadoutLink route={route} users={pickedUsers(plan)} />
    </>
  );
  return (
    <>
      {isOver ? (
        <Empty
          title={`Those you kept cost ${formatAmount(floor, dataset.currency)}, which is over the budget`}
        >
          <p>Raise the budget, or keep fewer people.</p>
        </Empty>
      ) : (
        <Loaded answer={answer} loadingText="Planning">
          {({ plan }) => (
            <PlanConclusion {...{ route, plan, hasFees }}>
              {hasFees ? <UnknownNote /> : <NoFeesNote route={route} />}
              {unpriced.length > 0 && (
                <p class="take-care">
                  You kept <UserNames ids={unpriced} />, but nobody can be in the plan without a fee.
                </p>
              )}
              {hasFees && (route.spendAll ?? (plan.limitedBy === 'FEES' && !!plan.unspent)) && (
                <p>
                  <Link to={{ ...route, spendAll: route.spendAll ? undefined : true }}>
                    {route.spendAll
                      ? 'Hire only those who bring more than their fee'
                      : 'Spend the rest anyway'}
                  </Link>
                </p>
              )}
            </PlanConclusion>
          )}
        </Loaded>
      )}
      {fees && shown && !answer.error && hasCurve(shown) && <BudgetCurve {...{ route, fees, floor }} />}
      <Panel title="The plan" tools={tools}>
        {shown && !answer.error && picksOf(shown).length > 0 && (
          <Loaded answer={answer} loadingText="Planning">
            {({ plan }) => (
              <PickList
                label="The plan"
                {...{ route, plan, hasFees }}
                control={(user) => (
                  <Link
                    class="button small"
                    to={{ ...route, swap: user.id }}
                    aria-label={`Change ${userName(user)}`}
                  >
                    Change
                  </Link>
                )}
              />
            )}
          </Loaded>
        )}
        <SeedControls route={route} hasCount={!hasFees} />
      </Panel>
      {leaving && <PlanSwap key={leaving.id} {...{ route, fees, plan, leaving }} />}
    </>
  );
}
