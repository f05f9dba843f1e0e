import type { Dataset } from '../client/dataset';
import { forgetToken, storedToken } from '../client/token';
import { Link } from '../routing/navigation';
import { EVERYTHING, type Route, toCampaign, toOverview } from '../routing/route';
import './masthead.css';

export function Masthead({ route, dataset }: { route?: Route; dataset?: Dataset }) {
  const scope = route?.scope ?? EVERYTHING;
  const isCampaign = route?.view === 'campaign';
  return (
    <header class="masthead">
      <div class="page-width">
        <span class="brand">
          <img src="assets/icon.svg" alt="" width={24} height={24} />
          Proxi
        </span>
        <nav class="tabs" aria-label="Main">
          <Link to={toOverview(scope)} aria-current={!isCampaign}>
            Influencers
          </Link>
          <Link to={isCampaign ? route : toCampaign(scope)} aria-current={isCampaign}>
            Campaign
          </Link>
          <a href="graphiql">Explorer</a>
        </nav>
        <div class="notices">
          {dataset?.generated && (
            <p>
              <strong>Demo data:</strong> all made up
            </p>
          )}
          {dataset?.store === 'MEMORY' && (
            <p>
              <strong>In memory:</strong> nothing is saved
            </p>
          )}
          {dataset && storedToken() && (
            <button class="button small quiet" onClick={forgetToken}>
              Forget token
            </button>
          )}
        </div>
      </div>
    </header>
  );
}
