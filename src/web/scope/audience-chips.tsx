import { Fragment } from 'preact';
import type { Scope } from '../routing/route';
import { featureName, featuresTitle } from '../text/names';
import { Chip } from '../ui/chips';
import { clausesOf, removeFeature, toggleOperator } from './audience';

export const AudienceChips = ({ scope, onChange }: { scope: Scope; onChange: (scope: Scope) => void }) => (
  <>
    {clausesOf(scope).map(({ ids, needs }, clause) =>
      ids.map((id, at) => {
        const { side, attribute, value } = featureName(id);
        const [word, other] = needs === 'any' ? ['or', 'and'] : ['and', 'or'];
        return (
          <Fragment key={`${clause} ${id}`}>
            {at > 0 && (
              <li>
                <button
                  class="button small quiet joiner"
                  title={`Change to “${other}”`}
                  aria-label={`${word}: change to “${other}” for ${featuresTitle(ids)}`}
                  onClick={() => onChange(toggleOperator(scope, clause))}
                >
                  {word}
                </button>
              </li>
            )}
            <Chip
              side={needs === 'none' ? undefined : side}
              kind={needs === 'none' ? `not ${attribute}` : attribute}
              text={value}
              onRemove={() => onChange(removeFeature(scope, id))}
            />
          </Fragment>
        );
      }),
    )}
  </>
);
