import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { Callout } from '../evidence/callout';
import { CoarseTimes } from '../evidence/coarse-times';
import { SUPPORTED } from '../evidence/track-record';
import { Link } from '../routing/navigation';
import { ANYONE, isNarrowed, type OverviewRoute } from '../routing/route';
import { count, pluralize } from '../text/numbers';
import { Figures } from '../ui/figures';

export const TOTALS = graphql(`
  query Totals($scope: Scope, $windowSeconds: Float, $lastYear: DateTime) {
    dataset {
      followupCount(scope: $scope)
      influencerCount(scope: $scope)
      userCount
      actionCount
      eventCount
      followCount
    }
    active: influencers(scope: $scope, where: { activeSince: $lastYear }, first: 0) {
      totalCount
    }
    recorded: influencers(
      scope: $scope
      windowSeconds: $windowSeconds
      where: { verdicts: [RECORDED] }
      first: 0
    ) {
      totalCount
    }
    beyond: influencers(
      scope: $scope
      windowSeconds: $windowSeconds
      where: { verdicts: [BEYOND_CHANCE] }
      first: 0
    ) {
      totalCount
    }
    within: influencers(
      scope: $scope
      windowSeconds: $windowSeconds
      where: { verdicts: [WITHIN_CHANCE] }
      first: 0
    ) {
      totalCount
    }
  }
`);

interface TotalsProps {
  route: OverviewRoute;
  totals: ResultOf<typeof TOTALS>;
}

const are = (people: number) => `${count(people)} ${people === 1 ? 'is' : 'are'}`;

function Verdicts({ route, totals }: TotalsProps) {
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
  const isAnySupported = recorded + beyond > 0;
  return (
    <Callout
      headline={`Of ${among}, ${recorded > 0 ? `${are(recorded)} on record as the source, and ` : ''}${passed}.`}
      isFavourable={isAnySupported}
    >
      <p>
        Beyond chance means that someone’s followers act after them more often than other people do.{' '}
        {rest.length > 0 && `${rest.join(', and ')}. `}
        {isAnySupported ? (
          <Link to={{ ...route, search: '', where: { ...ANYONE, verdicts: SUPPORTED } }}>
            Show whom to believe
          </Link>
        ) : (
          'So a high rank here may just mean that someone was early.'
        )}
      </p>
      {recorded < all && <CoarseTimes route={route} />}
    </Callout>
  );
}

export function Totals({ route, totals }: TotalsProps) {
  const { dataset, active, beyond, recorded } = totals;
  const note = isNarrowed(route.scope) ? 'in this scope' : undefined;
  return (
    <>
      {dataset.influencerCount > 0 && <Verdicts route={route} totals={totals} />}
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
    </>
  );
}
