import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { SUPPORTED } from '../evidence/track-record';
import { navigate } from '../routing/navigation';
import {
  type CampaignRoute,
  conditionCount,
  type Conditions,
  type OverviewRoute,
  type Verdict,
  VERDICT_NAMES,
} from '../routing/route';
import { count } from '../text/numbers';
import { exactDuration } from '../text/times';
import { Chip, Chips } from '../ui/chips';
import { DateField, LimitField, SelectField } from '../ui/fields';
import { FeatureSearch } from './feature-search';
import { conditionsInWords } from './scope-words';
import './condition-controls.css';

const WINDOWS = [1, 24, 7 * 24, 14 * 24, 35 * 24].map((hours) => hours * 3600);

/** Returns the standard choices of verdicts, and also the current choice if the URL gave an unusual one. */
function verdictOptions(present: Verdict[] | undefined): [Verdict[] | undefined, string][] {
  const singles = (Object.keys(VERDICT_NAMES) as Verdict[]).map((verdict) => [verdict]);
  const lists = new Map([SUPPORTED, ...singles, present ?? SUPPORTED].map((list) => [String(list), list]));
  const nameOf = (list: Verdict[]) =>
    list
      .map((verdict, at) => (at === 0 ? VERDICT_NAMES[verdict] : VERDICT_NAMES[verdict].toLowerCase()))
      .join(' or ');
  return [
    [undefined, 'Any'],
    ...[...lists.values()].map((list): [Verdict[], string] => [list, nameOf(list)]),
  ];
}

interface ConditionProps {
  route: OverviewRoute | CampaignRoute;
  /** The `children` are further fields, which are shown before the filter button. */
  children: ComponentChildren;
}

/**
 * Shows the filters on the users whom a ranking or a campaign may list. The fields can be collapsed, but active
 * filters stay visible as chips.
 */
export function ConditionControls({ route, children }: ConditionProps) {
  const { where } = route;
  const dataset = useDataset();
  const [isExpanded, setExpanded] = useState(false);
  const change = (part: Partial<Conditions>) => navigate({ ...route, where: { ...where, ...part } });
  return (
    <>
      <div class="controls">
        {children}
        <button class="button folds" aria-expanded={isExpanded} onClick={() => setExpanded(!isExpanded)}>
          Filter people
        </button>
      </div>
      {isExpanded && (
        <div class="controls conditions">
          <SelectField
            label="Verdict"
            value={where.verdicts}
            options={verdictOptions(where.verdicts)}
            onChange={(verdicts) => change({ verdicts })}
          />
          <DateField
            label="Active since"
            value={where.activeSince}
            onChange={(activeSince) => change({ activeSince })}
          />
          <LimitField
            label="Direct followups"
            value={where.minDirectCount}
            presets={[10, 30, 100, 300, 1000]}
            name={(min) => `At least ${count(min)}`}
            onChange={(minDirectCount) => change({ minDirectCount })}
          />
          <FeatureSearch
            label="Who are themselves"
            onlyUsers
            chosen={where.features}
            onPick={(id) => change({ features: [...where.features, id] })}
          />
          <LimitField
            label="Test window"
            value={route.windowSeconds}
            presets={WINDOWS}
            none={`Usual (${exactDuration(dataset.windowSeconds)})`}
            name={exactDuration}
            onChange={(windowSeconds) => navigate({ ...route, windowSeconds })}
          />
        </div>
      )}
      {conditionCount(where) > 0 && (
        <Chips>
          <li class="note">Only people who match{conditionsInWords(where).length > 1 && ' all of'}</li>
          {conditionsInWords(where).map(({ kind, text, without }) => (
            <Chip key={kind + text} {...{ kind, text }} onRemove={() => change(without)} />
          ))}
        </Chips>
      )}
    </>
  );
}
