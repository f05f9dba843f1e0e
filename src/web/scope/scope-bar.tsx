import { useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { navigate } from '../routing/navigation';
import { EVERYTHING, isNarrowed, type Route, type Scope } from '../routing/route';
import { day, duration, exactDuration } from '../text/times';
import { Chip, Chips } from '../ui/chips';
import { DateField, LimitField, SelectField } from '../ui/fields';
import { excludeFeature, includeFeature } from './audience';
import { AudienceChips } from './audience-chips';
import { FeatureSearch } from './feature-search';
import './scope-bar.css';

const HOPS = [1, 2, 3, 5];
const DELAYS = [1, 24, 7 * 24, 30 * 24, 90 * 24, 365 * 24].map((hours) => hours * 3600);

const hopsName = (hops: number) => (hops === 1 ? 'Direct only' : `Up to ${hops}`);
const delayName = (seconds: number) =>
  `Within ${(DELAYS.includes(seconds) ? duration : exactDuration)(seconds)}`;

function LimitChips({ scope, onChange }: { scope: Scope; onChange: (part: Partial<Scope>) => void }) {
  const { from, until, maxHops, withinSeconds } = scope;
  const limits = [
    ['from', 'from', from && day(from)],
    ['until', 'before', until && day(until)],
    ['maxHops', 'hops', maxHops !== undefined && hopsName(maxHops).toLowerCase()],
    ['withinSeconds', 'delay', withinSeconds !== undefined && delayName(withinSeconds).toLowerCase()],
  ] as const;
  return (
    <>
      {limits.map(
        ([name, kind, text]) =>
          text && <Chip key={name} {...{ kind, text }} onRemove={() => onChange({ [name]: undefined })} />,
      )}
    </>
  );
}

function AudienceFields({ scope, onChange }: { scope: Scope; onChange: (scope: Scope) => void }) {
  const [isExcluding, setExcluding] = useState(false);
  const pick = (id: string) => onChange((isExcluding ? excludeFeature : includeFeature)(scope, id));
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
    <section class="scope-bar page-width" aria-label="Scope">
      <div class="scope-chosen">
        <button
          class="button small folds"
          aria-expanded={isExpanded}
          onClick={() => setExpanded(!isExpanded)}
        >
          Audience and period
        </button>
        <span class="note">{isNarrowed(scope) ? 'Counting only' : 'Everyone, all the time'}</span>
        {(isNarrowed(scope) || windowSeconds !== undefined) && (
          <Chips>
            <AudienceChips scope={scope} onChange={change} />
            <LimitChips scope={scope} onChange={change} />
            {windowSeconds !== undefined && (
              <Chip
                kind="test window"
                text={exactDuration(windowSeconds)}
                onRemove={() => navigate({ ...route, windowSeconds: undefined })}
              />
            )}
          </Chips>
        )}
        {isNarrowed(scope) && (
          <button class="button small quiet" onClick={() => navigate({ ...route, scope: EVERYTHING })}>
            Clear
          </button>
        )}
      </div>
      {isExpanded && (
        <div class="controls">
          {attributes.length > 0 && <AudienceFields scope={scope} onChange={change} />}
          <DateField label="From" value={scope.from} onChange={(from) => change({ from })} />
          <DateField label="Before" value={scope.until} onChange={(until) => change({ until })} />
          <LimitField
            label="Hops"
            value={scope.maxHops}
            presets={HOPS}
            name={hopsName}
            onChange={(maxHops) => change({ maxHops })}
          />
          <LimitField
            label="Delay"
            value={scope.withinSeconds}
            presets={DELAYS}
            name={delayName}
            onChange={(withinSeconds) => change({ withinSeconds })}
          />
        </div>
      )}
    </section>
  );
}
