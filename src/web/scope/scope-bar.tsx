import { useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { navigate } from '../routing/navigation';
import { conditionCount, EVERYTHING, isNarrowed, type Route, type Scope } from '../routing/route';
import { pluralize } from '../text/numbers';
import { duration, exactDuration } from '../text/times';
import { Chip, Chips } from '../ui/chips';
import { DateField, LimitField, SelectField } from '../ui/fields';
import { excludeFeature, includeFeature } from './audience';
import { AudienceChips } from './audience-chips';
import { FeatureSearch } from './feature-search';
import './scope-bar.css';

const HOPS = [1, 2, 3, 5];
const DELAYS = [1, 24, 7 * 24, 30 * 24, 90 * 24, 365 * 24].map((hours) => hours * 3600);

function AudienceFields({ scope, onChange }: { scope: Scope; onChange: (scope: Scope) => void }) {
  const [isExcluding, setExcluding] = useState(false);
  const pick = (id: string) => {
    setExcluding(false);
    onChange((isExcluding ? excludeFeature : includeFeature)(scope, id));
  };
  return (
    <>
      <SelectField
        label="Audience"
        value={isExcluding}
        options={[
          [false, 'Include'],
          [true, 'Exclude'],
        ]}
        onChange={setExcluding}
      />
      <div class="scope-features">
        <FeatureSearch
          label={isExcluding ? 'Scope: no followups with' : 'Scope: only followups with'}
          chosen={isExcluding ? scope.noneOf : [...scope.features, ...scope.anyOf.flat()]}
          onPick={pick}
        />
      </div>
    </>
  );
}

export function ScopeBar({ route }: { route: Route }) {
  const { scope, windowSeconds } = route;
  const { attributes } = useDataset();
  const [isExpanded, setExpanded] = useState(false);
  const change = (part: Partial<Scope>) => navigate({ ...route, scope: { ...scope, ...part } });

  return (
    <section class="scope-bar" aria-label="Scope">
      <div class="page-width">
        <button
          class="button scope-toggle"
          aria-expanded={isExpanded}
          onClick={() => setExpanded(!isExpanded)}
        >
          Scope: {isNarrowed(scope) ? pluralize(conditionCount(scope), 'condition') : 'all followups'}
        </button>
        <div class="controls">
          {attributes.length > 0 && <AudienceFields scope={scope} onChange={change} />}
          <DateField label="From" value={scope.from} onChange={(from) => change({ from })} />
          <DateField label="Before" value={scope.until} onChange={(until) => change({ until })} />
          <LimitField
            label="Hops"
            value={scope.maxHops}
            presets={HOPS}
            name={(hops) => (hops === 1 ? 'Direct only' : `Up to ${hops}`)}
            onChange={(maxHops) => change({ maxHops })}
          />
          <LimitField
            label="Delay"
            value={scope.withinSeconds}
            presets={DELAYS}
            name={(seconds) => `Within ${(DELAYS.includes(seconds) ? duration : exactDuration)(seconds)}`}
            onChange={(withinSeconds) => change({ withinSeconds })}
          />
        </div>
        {(isNarrowed(scope) || windowSeconds !== undefined) && (
          <div class="scope-chosen">
            {isNarrowed(scope) && <span class="note">Only followups inside this scope are counted.</span>}
            <Chips>
              <AudienceChips scope={scope} onChange={change} />
              {windowSeconds !== undefined && (
                <Chip
                  kind="test window"
                  text={exactDuration(windowSeconds)}
                  onRemove={() => navigate({ ...route, windowSeconds: undefined })}
                />
              )}
            </Chips>
            {isNarrowed(scope) && (
              <button class="button small quiet" onClick={() => navigate({ ...route, scope: EVERYTHING })}>
                Clear
              </button>
            )}
          </div>
        )}
      </div>
    </section>
  );
}
