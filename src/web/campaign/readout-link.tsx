import { Link } from '../routing/navigation';
import { type CampaignRoute, toReadout } from '../routing/route';
import { featureName, idsOf, type Named } from '../text/names';

/** Starts a readout with a campaign's people, compared with the kind of action for which the campaign was planned. */
export function ReadoutLink({ route, users }: { route: CampaignRoute; users: Named[] }) {
  const like = route.scope.features.filter((id) => featureName(id).side === 'action');
  return (
    <Link class="button small quiet" to={{ ...toReadout(route), seeds: idsOf(users), like }}>
      See if it worked
    </Link>
  );
}
