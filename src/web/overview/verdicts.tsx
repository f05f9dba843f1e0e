import { SUPPORTED } from '../evidence/track-record';
import { Link } from '../routing/navigation';
import { ANYONE, isNarrowed, type OverviewRoute } from '../routing/route';
import { count, pluralize } from '../text/numbers';
import { Figures } from '../ui/figures';
import { Panel } from '../ui/panel';
import type { Totals } from './totals-query';

const are = (people: number) => `${count(people)} ${people === 1 ? 'is' : 'are'}`;

function verdictsInWords(route: OverviewRoute, totals: Totals): string {
  const all = totals.dataset.influencerCount;
  const [recorded, beyond, within] = [totals.recorded, totals.beyond, totals.within].map(
    (list) => list.totalCount,
  );
  const untested = all - recorded - beyond - within;
  const among = `${pluralize(all, 'influencer')}${isNarrowed(route.scope) ? ' in this scope' : ''}`;
  const passed = `${beyond === 0 ? 'none is' : are(beyond)} beyond chance`;
  const rest = [
    within > 0 && `${are(within)} within chance`,
    untested > 0 && `${count(untested)} ${untested === 1 ? 'has' : 'have'} too little data to test`,
  ].filter(Boolean);
  const first = `Of ${among}, ${recorded > 0 ? `${are(recorded)} on record as the source, and ` : ''}${passed}.`;
  return rest.length > 0 ? `${first} ${rest.join(', and ')}.` : first;
}

export function Verdicts({ route, totals }: { route: OverviewRoute; totals: Totals }) {
  const { dataset, active, beyond, recorded } = totals;
  const note = isNarrowed(route.scope) ? 'in this scope' : undefined;
  return (
    <Panel
      title="The evidence"
      about="Beyond chance means that someone’s followers act after them more often than other people do."
    >
      <p>
        {verdictsInWords(route, totals)}{' '}
        {recorded.totalCount + beyond.totalCount > 0 && (
          <Link
            to={{ ...route, search: '', where: { ...ANYONE, verdicts: SUPPORTED } }}
            onClick={() => scrollTo(0, 0)}
          >
            List only those with evidence
          </Link>
        )}
      </p>
      <Figures
        figures={[
          { name: 'Followups', value: count(dataset.followupCount), note: note ?? 'of all influencers' },
          { name: 'Influencers', value: count(dataset.influencerCount), note: note ?? 'have a followup' },
          { name: 'Still active', value: count(active.totalCount), note: 'in the data’s last year' },
          { name: 'Beyond chance', value: count(beyond.totalCount), note: 'by their followers’ timing' },
          ...(recorded.totalCount > 0
            ? [{ name: 'Recorded', value: count(recorded.totalCount), note: 'named as the source' }]
            : []),
        ]}
      />
      <p class="note">
        The whole dataset has {pluralize(dataset.userCount, 'user')},{' '}
        {pluralize(dataset.followCount, 'follow')}, {pluralize(dataset.actionCount, 'action')} and{' '}
        {pluralize(dataset.eventCount, 'event')}.
      </p>
    </Panel>
  );
}
