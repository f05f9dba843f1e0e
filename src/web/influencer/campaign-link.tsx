import { withKept, withSwappedSeed } from '../campaign/choices';
import { saved } from '../campaign/fees';
import { useDataset } from '../client/dataset';
import { lastCampaign, newCampaign } from '../routing/last-visited';
import { Link } from '../routing/navigation';
import { type InfluencerRoute, MAX_SEEDS } from '../routing/route';
import { userName } from '../text/names';

/**
 * Leads back to the campaign that the user last visited, and offers to add the influencer to it. If a swap was open
 * there, the influencer takes the place of the person who was being swapped.
 */
export function CampaignLink({ route }: { route: InfluencerRoute }) {
  const dataset = useDataset();
  const last = lastCampaign(route, dataset);
  if (!last)
    return (
      <Link class="button" to={withKept(newCampaign(route, dataset), route.id)}>
        Start a campaign with them
      </Link>
    );
  const lineUp = saved('lineUp', dataset);
  const leaving = lineUp.find(({ id }) => id === last.swap);
  const isIn = last.keep.includes(route.id) || lineUp.some(({ id }) => id === route.id);
  const canJoin = !isIn && !last.list && (leaving !== undefined || last.keep.length < MAX_SEEDS);
  return (
    <>
      <Link class="button" to={last}>
        Back to the campaign
      </Link>
      {canJoin && (
        <Link
          class="button"
          to={leaving ? withSwappedSeed(last, leaving.id, route.id) : withKept(last, route.id)}
        >
          {leaving ? `Swap in for ${userName(leaving)}` : 'Keep in the campaign'}
        </Link>
      )}
    </>
  );
}
