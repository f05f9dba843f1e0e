import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { SUPPORTED } from '../evidence/track-record';
import { Link } from '../routing/navigation';
import { type CampaignRoute, globalFiltersOf } from '../routing/route';
import { userMessage } from '../text/errors';
import { count } from '../text/numbers';

const SUPPORTED_COUNTS = graphql(`
  query SupportedCounts($scope: Scope, $windowSeconds: Float, $active: Candidates, $ever: Candidates) {
    active: influencers(scope: $scope, windowSeconds: $windowSeconds, where: $active, first: 0) {
      totalCount
    }
    ever: influencers(scope: $scope, windowSeconds: $windowSeconds, where: $ever, first: 0) {
      totalCount
    }
  }
`);

/**
 * Links to a campaign that picks only among influencers with a supporting verdict. If none of those influencers is
 * still active, the link also drops the filter on activity.
 */
export function SupportedOffer({ route, unsupported }: { route: CampaignRoute; unsupported: string[] }) {
  const active = { ...route.where, verdicts: SUPPORTED };
  const ever = { ...active, activeSince: undefined };
  const { data, isLoading, error } = useQuery(
    SUPPORTED_COUNTS,
    { ...globalFiltersOf(route), active, ever },
    { slow: true },
  );
  if (!data?.ever.totalCount) return <span aria-busy={isLoading}>{error && userMessage(error)}</span>;
  const isAnyActive = data.active.totalCount > 0;
  const people = count((isAnyActive ? data.active : data.ever).totalCount);
  return (
    <Link
      to={{
        ...route,
        keep: route.keep.filter((id) => !unsupported.includes(id)),
        where: isAnyActive ? active : ever,
      }}
    >
      Pick among the {people} whose verdict speaks for them
      {!isAnyActive && ', though they are no longer active'}
    </Link>
  );
}
