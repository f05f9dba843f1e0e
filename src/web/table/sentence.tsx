import { Fragment } from 'preact';
import { MIN_FOLLOWUPS_FOR_LIFT, NOTABLE_LIFT } from '../evidence/distinctive';
import { Link } from '../routing/navigation';
import { useBaseline } from '../routing/use-filters';
import { type FeatureName, featureName, idsOf } from '../text/names';
import { count, pluralize, lift, percent } from '../text/numbers';
import { hoverHandlers, type Row, type RowsProps } from './rows';
import './sentence.css';

/** Lists features as in "genre crime, drama and rating R", where each attribute is named once for all of its values. */
const Conditions = ({ names }: { names: FeatureName[] }) => (
  <>
    {names.map(({ attribute, value }, at) => (
      <Fragment key={at}>
        {at > 0 && (at < names.length - 1 ? ', ' : ' and ')}
        {attribute !== names[at - 1]?.attribute && `${attribute} `}
        <strong>{value}</strong>
      </Fragment>
    ))}
  </>
);

/** Describes features in a phrase that follows the word "followups", such as "from followers with gender female". */
export function Description({ features }: { features: string[] }) {
  const names = features.toSorted().map(featureName);
  const [users, actions] = ['user', 'action'].map((side) => names.filter((name) => name.side === side));
  return (
    <span class="description">
      {users.length > 0 && (
        <>
          from followers with <Conditions names={users} />
        </>
      )}
      {users.length > 0 && actions.length > 0 && ', '}
      {actions.length > 0 && (
        <>
          on actions with <Conditions names={actions} />
        </>
      )}
    </span>
  );
}

function remarks({ share, followupCount, newFollowupCount, lift: times }: Row, baseline: string): string {
  const compared =
    followupCount >= MIN_FOLLOWUPS_FOR_LIFT &&
    typeof times === 'number' &&
    Math.max(times, 1 / times) >= NOTABLE_LIFT
      ? ` This kind is ${lift(times)} as common here as in the whole ${baseline}.`
      : '';
  const overlap = followupCount - newFollowupCount;
  const repeated = overlap === 0 ? '' : `, and earlier rows have ${count(overlap)} of them too`;
  return `That is ${percent(share)} of the followups here${repeated}.${compared}`;
}

export function Sentences({ rows, hovered, setHovered }: RowsProps) {
  const baseline = useBaseline();
  return (
    <div class="sentences">
      <h3>In plain words</h3>
      <ol>
        {rows.map((row, position) => (
          <li
            key={position}
            class={position === hovered ? 'highlighted' : undefined}
            {...hoverHandlers(setHovered, position)}
          >
            <span class="position" aria-hidden="true">
              {position + 1}
            </span>
            <p>
              <Link to={row.to}>{pluralize(row.followupCount, 'followup')}</Link>
              {row.followupCount === 1 ? ' was ' : ' were '}
              <Description features={idsOf(row.features)} />.{' '}
              <span class="muted">{remarks(row, baseline)}</span>
            </p>
          </li>
        ))}
      </ol>
    </div>
  );
}
