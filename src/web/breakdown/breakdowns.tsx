import { print } from 'graphql';
import { useDataset } from '../client/dataset';
import { useHistoryState } from '../routing/history-state';
import { navigate } from '../routing/navigation';
import { type FeatureOrder, type InfluencerRoute, followupSetOf } from '../routing/route';
import { useBaseline } from '../routing/use-filters';
import { CsvLink, ExplorerLink } from '../ui/exports';
import { SelectField } from '../ui/fields';
import { Panel } from '../ui/panel';
import { BreakdownChart, COMPARED } from './breakdown-chart';
import './breakdowns.css';

const CHARTS_AT_A_TIME = 12;
const ORDERS: [FeatureOrder, string][] = [
  ['FOLLOWUPS', 'Most followups'],
  ['DISTINCTIVE', 'Most distinctive'],
];

export function Breakdowns({ route }: { route: InfluencerRoute }) {
  const { attributes } = useDataset();
  const [shown, setShown] = useHistoryState('breakdowns', CHARTS_AT_A_TIME);
  const baseline = useBaseline();
  if (attributes.length === 0) return null;
  const followersFirst = attributes.toSorted((a, b) => b.side.localeCompare(a.side));
  const tools = (
    <>
      {route.levels.length === 1 && route.breakdown === 'FOLLOWUPS' && (
        <CsvLink feed={{ name: 'breakdown', scope: route.scope, parameters: [['influencer', route.id]] }} />
      )}
      <ExplorerLink
        request={{
          query: print(COMPARED),
          variables: { ...followupSetOf(route), first: 20, orderBy: route.breakdown },
        }}
      />
    </>
  );
  const about = (
    <>
      Bars are shares of these followups, and ticks are the whole {baseline}’s. A bar far past its tick stands
      out, unless it rests on a handful of followups.
    </>
  );
  return (
    <Panel title={`Compared with the ${baseline}`} about={about} tools={tools}>
      <div class="controls control">
        <SelectField
          label="Order values by"
          value={route.breakdown}
          options={ORDERS}
          onChange={(breakdown) => navigate({ ...route, breakdown })}
        />
      </div>
      <div class={route.breakdown === 'DISTINCTIVE' ? 'breakdowns only-distinctive' : 'breakdowns'}>
        {followersFirst.slice(0, shown).map((attribute) => (
          <BreakdownChart key={attribute.id} route={route} attribute={attribute} />
        ))}
      </div>
      {attributes.length > shown && (
        <button class="button" onClick={() => setShown(shown + CHARTS_AT_A_TIME)}>
          Show more attributes
        </button>
      )}
    </Panel>
  );
}
