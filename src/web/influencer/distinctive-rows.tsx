import { MIN_FOLLOWUPS_FOR_LIFT, isDistinctive } from '../evidence/distinctive';
import { Link } from '../routing/navigation';
import { type InfluencerRoute, toRow } from '../routing/route';
import { useBaseline } from '../routing/use-filters';
import { featuresTitle, idsOf } from '../text/names';
import { pluralize, lift, percent } from '../text/numbers';
import { Bar, Legend } from '../ui/bar';
import { FeatureChips } from '../ui/chips';
import { useNoDistinctiveRowsText } from './conclusion';
import type { Evidence } from './queries';
import './distinctive-rows.css';

export const DISTINCTIVE_PANEL = {
  title: 'What sets them apart',
  about: 'Kinds of followup that are more common here than among everyone’s.',
};

export function DistinctiveRows({ route, set }: { route: InfluencerRoute; set: Evidence['having'] }) {
  const all = set.explanations?.rows ?? [];
  const rows = all.filter(isDistinctive);
  const small = all.filter((row) => row.followupCount < MIN_FOLLOWUPS_FOR_LIFT).length;
  const nothing = useNoDistinctiveRowsText(set);
  const baseline = useBaseline();
  if (rows.length === 0) return <p>{nothing}</p>;
  return (
    <>
      <ol class="distinctive" aria-label="Distinctive rows">
        {rows.map(({ features, followupCount, share, networkShare, relativeLift }, at) => (
          <li key={at}>
            <FeatureChips ids={idsOf(features)} />
            <strong>{lift(relativeLift)}</strong>
            <Bar value={share} max={1} mark={networkShare} />
            <p class="note">
              <Link
                to={toRow(route, idsOf(features))}
                aria-label={`${pluralize(followupCount, 'followup')} that stand out: open ${featuresTitle(idsOf(features))}`}
              >
                {pluralize(followupCount, 'followup')}
              </Link>
              : {percent(share)} against {percent(networkShare)}
            </p>
          </li>
        ))}
      </ol>
      <Legend items={{ solid: 'Share here', mark: `In the whole ${baseline}` }} />
      {small > 0 && (
        <p class="note">
          Not shown: {pluralize(small, 'row')} with fewer than {MIN_FOLLOWUPS_FOR_LIFT} followups.
        </p>
      )}
    </>
  );
}
