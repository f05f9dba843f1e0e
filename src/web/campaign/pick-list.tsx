import type { ComponentChildren } from 'preact';
import { formatAmount, roughly } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { VerdictBadge } from '../evidence/badges';
import { Link } from '../routing/navigation';
import { type CampaignRoute, toInfluencer } from '../routing/route';
import { type Named, userName } from '../text/names';
import { EstimateText, RangeBar } from '../ui/estimate';
import { WideTable } from '../ui/wide-table';
import { hasCaution } from './people';
import { gainOf, type Pick, picksOf, type Plan } from './plan-query';
import { gainName, unitOf } from './plan-words';

interface PickListProps {
  label: string;
  route: CampaignRoute;
  plan: Plan;
  hasFees: boolean;
  /** Returns the control at the end of a person's row. */
  control?: (user: Named) => ComponentChildren;
}

export function PickList({ label, route, plan, hasFees, control }: PickListProps) {
  const dataset = useDataset();
  const { basis } = plan;
  const picks = picksOf(plan);
  const isValued = basis === 'VALUE';
  const aloneOf = ({ influencer: { forecast } }: Pick) => gainOf({ ...plan, forecast });
  const markOf = ({ cost }: Pick) => (isValued && hasFees ? cost : undefined);
  const max = Math.max(...picks.flatMap((pick) => [aloneOf(pick).high, markOf(pick) ?? 0]));
  const unit = unitOf(basis, dataset);
  return (
    <>
      <WideTable label={label}>
        <thead>
          <tr>
            <th class="person-column">Person</th>
            {hasFees && <th class="number">Fee</th>}
            <th class="number">
              {isValued
                ? 'Should bring'
                : gainName(basis, dataset).replace(/^./, (first) => first.toUpperCase())}
            </th>
            <td class="bar-cell wide-only" />
            {isValued && <th class={hasFees ? 'number wide-only' : 'number'}>Highest fee</th>}
            <th class="number wide-only">Overlap</th>
            {control && <td class="number control" />}
          </tr>
        </thead>
        <tbody>
          {picks.map((pick) => {
            const { influencer, cost, highestFee, overlap } = pick;
            const { user } = influencer;
            return (
              <tr key={user.id} class={user.id === route.swap ? 'chosen' : undefined}>
                <th scope="row">
                  <span class="person">
                    <Link to={toInfluencer(route, user.id)}>{userName(user)}</Link>{' '}
                    <VerdictBadge record={influencer} />
                  </span>
                </th>
                {hasFees && <td class="number">{formatAmount(cost)}</td>}
                <td class="number">
                  <EstimateText estimate={aloneOf(pick)} stacked />
                </td>
                <td class="wide-only">
                  <RangeBar
                    estimate={aloneOf(pick)}
                    max={max}
                    mark={markOf(pick)}
                    isDoubtful={hasCaution(influencer) || basis === 'FOLLOWUPS'}
                  />
                </td>
                {isValued && (
                  <td class={hasFees ? 'number wide-only' : 'number'}>
                    {formatAmount(roughly(highestFee ?? 0))}
                  </td>
                )}
                <td class="number wide-only">{Math.round(100 * overlap)}%</td>
                {control && <td class="number control">{control(user)}</td>}
              </tr>
            );
          })}
        </tbody>
      </WideTable>
      <p class="note">
        {unit && `Amounts are in ${unit}. `}Each figure is for one post by that person alone, with a range
        that should hold nine times in ten.
        <span class="wide-only">
          {isValued && hasFees && ' The tick marks the fee.'} Overlap is the share of their response that the
          others would bring too.
          {isValued && ' The highest fee is the most that they would earn back beside the others.'}
        </span>
      </p>
    </>
  );
}
