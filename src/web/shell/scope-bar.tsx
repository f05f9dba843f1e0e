import { useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { navigate } from '../routing/navigation';
import { EVERYTHING, isNarrowed, type Route, type Scope } from '../routing/route';
import { counted } from '../text/numbers';
import { duration } from '../text/times';
import { FeatureChips } from '../ui/chips';
import { DateField, SelectField } from '../ui/fields';
import { FeatureSearch } from './feature-search';
import './scope-bar.css';

const HOPS = [1, 2, 3, 5];
const DELAYS = [1, 24, 7 * 24, 30 * 24, 90 * 24, 365 * 24].map((hours) => hours * 3600);

/** The usual limits, and the present one if an address gave another. */
function limits(usual: number[], present: number | undefined, name: (limit: number) => string) {
  const all = [...new Set([...usual, present ?? usual[0]])].sort((a, b) => a - b);
  return [undefined, ...all].map((limit): [number | undefined, string] => [
    limit,
    limit === undefined ? 'Any' : name(limit),
  ]);
}

export function ScopeBar({ route }: { route: Route }) {
  const { scope } = route;
  const { attributes } = useDataset();
  const [isUnfolded, setUnfolded] = useState(false);
  const change = (part: Partial<Scope>) => navigate({ ...route, scope: { ...scope, ...part } });
  const conditions = Object.values(scope)
    .flat()
    .filter((condition) => condition !== undefined).length;

  return (
    <section class="scope-bar" aria-label="Scope">
      <div class="page-width">
        <button
          class="button scope-toggle"
          aria-expanded={isUnfolded}
          onClick={() => setUnfolded(!isUnfolded)}
        >
          Scope: {conditions > 0 ? counted(conditions, 'condition') : 'all followups'}
        </button>
        <div class="controls">
          {attributes.length > 0 && (
            <div class="scope-features">
              <FeatureSearch
                chosen={scope.features}
                onPick={(id) => change({ features: [...scope.features, id] })}
              />
            </div>
          )}
          <DateField label="From" value={scope.from} onChange={(from) => change({ from })} />
          <DateField label="Before" value={scope.until} onChange={(until) => change({ until })} />
          <SelectField
            label="Hops"
            value={scope.maxHops}
            options={limits(HOPS, scope.maxHops, (hops) => (hops === 1 ? 'Direct only' : `Up to ${hops}`))}
            onChange={(maxHops) => change({ maxHops })}
          />
          <SelectField
            label="Delay"
            value={scope.withinSeconds}
            options={limits(
              DELAYS,
              scope.withinSeconds,
              (seconds) =>
                `Within ${DELAYS.includes(seconds) ? duration(seconds) : counted(seconds, 'second')}`,
            )}
            onChange={(withinSeconds) => change({ withinSeconds })}
          />
        </div>
        {isNarrowed(scope) && (
          <div class="scope-chosen">
            <span class="note">Only followups inside this scope are counted.</span>
            <FeatureChips
              ids={scope.features}
              onRemove={(id) => change({ features: scope.features.filter((other) => other !== id) })}
            />
            <button class="button small quiet" onClick={() => navigate({ ...route, scope: EVERYTHING })}>
              Clear
            </button>
          </div>
        )}
      </div>
    </section>
  );
}
