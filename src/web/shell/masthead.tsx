import type { Dataset } from '../client/dataset';
import { forgetToken, storedToken } from '../client/token';
import { explorerAddress } from '../explorer/link';
import { lastCampaign, lastOverview, lastReadout, newCampaign } from '../routing/last-visited';
import { Link } from '../routing/navigation';
import { EVERYTHING, type Route, toOverview, toYourData } from '../routing/route';
import './masthead.css';

export function Masthead({ route, dataset }: { route?: Route; dataset?: Dataset }) {
  const filters = route ?? { scope: EVERYTHING };
  const view = route?.view ?? 'overview';
  const overview = view === 'overview' ? toOverview(filters) : lastOverview(filters, dataset);
  const campaign =
    route?.view === 'campaign' ? route : (lastCampaign(filters, dataset) ?? newCampaign(filters, dataset));
  const readout = route?.view === 'readout' ? route : lastReadout(filters, dataset);
  return (
    <header class="masthead">
      <div class="page-width">
        <span class="brand">
          <img src="assets/icon.svg" alt="" width={24} height={24} />
          Proxi
        </span>
        <nav class="tabs" aria-label="Main">
          <Link to={overview} aria-current={view === 'overview' || view === 'influencer'}>
            Who is worth it?
          </Link>
          <Link to={campaign} aria-current={view === 'campaign'}>
            Whom do I pay?
          </Link>
          <Link to={readout} aria-current={view === 'readout'}>
            Did it work?
          </Link>
        </nav>
        <div class="notices">
          {dataset?.generated && (
            <p>
              <strong>Demo data:</strong> all made up. <Link to={toYourData(filters)}>Load your own</Link>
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
        <nav class="tabs tools" aria-label="Tools">
          <Link to={toYourData(filters)} aria-current={view === 'data'}>
            Your data
          </Link>
          <a href={explorerAddress()}>Explorer</a>
        </nav>
      </div>
    </header>
  );
}
