import type { RenderableProps } from 'preact';
import { useEffect } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { Link } from '../routing/navigation';
import type { CampaignRoute } from '../routing/route';
import { EstimateText, RangeBar } from '../ui/estimate';
import { Panel } from '../ui/panel';
import { Loaded } from '../ui/states';
import { type Cost, save, withoutFee } from './fees';
import { namesOf } from './people';
import { PickList } from './pick-list';
import { SavePlan, UnknownNote } from './plan';
import { CHECK_LIST, gainOf, listVariables, pickedUsers, picksOf, type Plan } from './plan-query';
import { gainName, ListConclusion, unitOf } from './plan-words';
import { ReadoutLink } from './readout-link';

interface ListProps {
  route: CampaignRoute;
  ids: string[];
  fees?: Cost[];
}

/** The page and the report both show this, so that they say the same. The `children` are the list's tools. */
export function ListFindings({
  route,
  ids,
  fees,
  listed,
  planned,
  children,
}: RenderableProps<ListProps & Record<'listed' | 'planned', Plan>>) {
  const dataset = useDataset();
  const unpriced = withoutFee(ids, fees);
  const hasFees = fees !== undefined && unpriced.length === 0;
  const max = Math.max(gainOf(listed).high, gainOf(planned).high);
  const adopt = hasFees && (
    <Link
      class="button small quiet"
      to={{
        ...route,
        budget: Math.ceil(listed.cost),
        list: undefined,
        keep: [],
        exclude: [],
        spendAll: undefined,
      }}
    >
      Work on this plan
    </Link>
  );
  return (
    <>
      <ListConclusion {...{ route, planned, hasFees }} plan={listed}>
        <UnknownNote />
        {unpriced.length > 0 && (
          <p class="muted">
            Fees play no part here, because there is none for{' '}
            {namesOf(
              pickedUsers(listed).filter(({ id }) => unpriced.includes(id)),
              6,
            )}
            .
          </p>
        )}
        {route.fees && !fees && (
          <p class="muted">This list was checked with fees, which a link never holds. Add them again.</p>
        )}
      </ListConclusion>
      <Panel
        title="The list beside a plan"
        about={`The ${gainName(listed.basis, dataset)} from one post each.`}
      >
        <dl class="side-by-side">
          {Object.entries({ 'The list': listed, 'A plan': planned }).map(([name, plan]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>
                <RangeBar estimate={gainOf(plan)} max={max} isDoubtful={plan.basis === 'FOLLOWUPS'} />
              </dd>
              <dd class="nowrap">
                <EstimateText estimate={gainOf(plan)} unit={unitOf(plan.basis, dataset)} stacked />
              </dd>
            </div>
          ))}
        </dl>
      </Panel>
      <Panel title="The list" tools={children}>
        <PickList label="The list" {...{ route, hasFees }} plan={listed} />
      </Panel>
      {picksOf(planned).length > 0 && (
        <Panel title="Whom a plan would pick" tools={adopt}>
          <PickList label="The plan" {...{ route, hasFees }} plan={planned} />
        </Panel>
      )}
    </>
  );
}

export function ListCheck({ route, ids, fees }: ListProps) {
  const variables = listVariables(route, ids, fees);
  const answer = useQuery(CHECK_LIST, variables);
  const dataset = useDataset();
  const listed = answer.data?.checkList.listed;
  useEffect(() => listed && save('lineUp', dataset, pickedUsers(listed)), [listed]);
  return (
    <Loaded answer={answer} loadingText="Checking the list">
      {({ checkList }) => (
        <ListFindings {...{ route, ids, fees }} {...checkList}>
          <SavePlan route={route} plan={checkList.listed} hasFees={!!variables.costs} />
          <ReadoutLink route={route} users={pickedUsers(checkList.listed)} />
        </ListFindings>
      )}
    </Loaded>
  );
}
