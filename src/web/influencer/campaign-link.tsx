import { withKeptSeeds } from '../campaign/choices';
import { useDataset } from '../client/dataset';
import { lastCampaign, newCampaign } from '../routing/last-visited';
import { Link } from '../routing/navigation';
import { type InfluencerRoute, MAX_SEEDS } from '../routing/route';

/**
 * Adds the influencer to the campaign that the user last visited, keeping its
 * choices, or starts a campaign if there is none.
 */
export function CampaignLink({ route }: { route: InfluencerRoute }) {
  const dataset = useDataset();
  const last = lastCampaign(route, dataset);
  const isSettled = last && (last.keep.includes(route.id) || last.keep.length >= MAX_SEEDS);
  const campaign = last ?? newCampaign(route, dataset);
  return (
    <Link class="button" to={isSettled ? campaign : withKeptSeeds(campaign, [...campaign.keep, route.id])}>
      {isSettled ? 'Back to the campaign' : last ? 'Keep in the campaign' : 'Start a campaign with them'}
    </Link>
  );
}
