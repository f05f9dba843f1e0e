import { formatAmount, roughly } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { VerdictBadge } from '../evidence/badges';
import { Link } from '../routing/navigation';
import { type CampaignRoute, toInfluencer } from '../routing/route';
import { idsOf, type Named, userName } from '../text/names';
import { signed } from '../text/numbers';
import { EstimateText } from '../ui/estimate';
import { Loaded } from '../ui/states';
import { WideTable } from '../ui/wide-table';
import { without, withSwappedSeed } from './choices';
import { type Cost, totalFee } from './fees';
import { gainOf, type Pick, pickedUsers, picksOf, PLAN, type Plan, planVariables } from './plan-query';
import { gainName } from './plan-words';
import { KnockOn, Pending, SwapPanel } from './swap-panel';

const OFFERED = 5;

interface PlanSwapProps {
  route: CampaignRoute;
  fees?: Cost[];
  plan: Plan;
  leaving: Named;
}

function Alternative({
  route,
  fees,
  plan,
  leaving,
  pick: { influencer, cost },
}: PlanSwapProps & { pick: Pick }) {
  const { user } = influencer;
  const swapped = withSwappedSeed(route, leaving.id, user.id);
  const answer = useQuery(PLAN, planVariables(swapped, fees), { slow: true });
  const after = answer.data?.plan;
  const staying = pickedUsers(plan).filter(({ id }) => id !== leaving.id);
  const gainWith = ({ forecast }: { forecast: Plan['forecast'] }) => gainOf({ ...plan, forecast });
  return (
    <tr aria-busy={answer.isLoading}>
      <th scope="row">
        <span class="person">
          <Link to={toInfluencer(route, user.id)}>{userName(user)}</Link> <VerdictBadge record={influencer} />
        </span>
        {after && <KnockOn staying={staying} after={pickedUsers(after)} coming={user} />}
      </th>
      {fees && <td class="number">{formatAmount(cost)}</td>}
      <td class="number wide-only">
        <EstimateText estimate={gainWith(influencer)} stacked />
      </td>
      <td class="number">
        {after ? (
          <strong>{signed(roughly(gainWith(after).estimate - gainOf(plan).estimate))}</strong>
        ) : (
          <Pending answer={answer} />
        )}
      </td>
      <td class="number">
        <Link class="button small" to={swapped} aria-label={`Choose ${userName(user)}`}>
          Choose
        </Link>
      </td>
    </tr>
  );
}

/** Offers the strongest people outside the plan who fit into the budget in one pick's place. */
export function PlanSwap(props: PlanSwapProps) {
  const { route, fees, plan, leaving } = props;
  const room = (route.budget ?? Infinity) - totalFee(without(route.keep, leaving.id), fees);
  const answer = useQuery(
    PLAN,
    {
      ...planVariables(
        route,
        fees?.filter(({ cost }) => cost <= room),
      ),
      budget: undefined,
      count: OFFERED,
      spendAll: true,
      keep: [],
      exclude: [...route.exclude, ...idsOf(pickedUsers(plan))],
    },
    { slow: true },
  );
  return (
    <SwapPanel
      {...{ route, leaving }}
      title={`Change ${userName(leaving)}`}
      about={`Choose someone in their place. The change is to the whole plan’s ${gainName(plan.basis, useDataset())}.`}
      isLoading={answer.isLoading}
    >
      <Loaded answer={answer} loadingText="Looking for alternatives">
        {({ plan: others }) =>
          // Where none of the others has any credit, the server ranks them by followups, which this plan does not count.
          picksOf(others).length === 0 || others.basis !== plan.basis ? (
            <p>Nobody else who can be picked{fees && ' for this money'} is expected to bring anything.</p>
          ) : (
            <WideTable label="Alternatives">
              <thead>
                <tr>
                  <th>Alternative</th>
                  {fees && <th class="number">Fee</th>}
                  <th class="number wide-only">Alone</th>
                  <th class="number">Change</th>
                  <td class="number" />
                </tr>
              </thead>
              <tbody>
                {picksOf(others).map((pick) => (
                  <Alternative key={pick.influencer.user.id} {...props} pick={pick} />
                ))}
              </tbody>
            </WideTable>
          )
        }
      </Loaded>
    </SwapPanel>
  );
}
