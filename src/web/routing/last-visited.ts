import type { Dataset } from '../client/dataset';
import { tabStorage } from '../client/storage';
import { addressOf } from './address';
import { readAddress } from './read-address';
import {
  ANYONE,
  type CampaignRoute,
  type GlobalFilters,
  globalFiltersOf,
  type OverviewRoute,
  type ReadoutRoute,
  type Route,
  toCampaign,
  toOverview,
  toReadout,
} from './route';

// An influencer's URL holds neither the ranking's filters nor a campaign's choices, so both are saved in the tab's
// storage for the user's return.

const keyOf = (view: Route['view'], { name, firstTime }: Dataset) => `last ${view} of ${name} ${firstTime}`;

export function recordVisit(route: Route, dataset: Dataset): void {
  if (route.view === 'influencer' || route.view === 'data') return;
  const { search } = new URL(addressOf(route), location.href);
  if (search) tabStorage.setItem(keyOf(route.view, dataset), search);
  else tabStorage.removeItem(keyOf(route.view, dataset));
}

function lastVisited(view: Route['view'], dataset?: Dataset): Route | undefined {
  const address = dataset && tabStorage.getItem(keyOf(view, dataset));
  return address ? readAddress(address) : undefined;
}

export function lastOverview(filters: GlobalFilters, dataset?: Dataset): OverviewRoute {
  const last = lastVisited('overview', dataset);
  return last?.view === 'overview'
    ? { ...last, ...globalFiltersOf(filters), search: '' }
    : toOverview(filters);
}

export function lastCampaign(filters: GlobalFilters, dataset?: Dataset): CampaignRoute | undefined {
  const last = lastVisited('campaign', dataset);
  return last?.view === 'campaign' ? { ...last, ...globalFiltersOf(filters) } : undefined;
}

export function lastReadout(filters: GlobalFilters, dataset?: Dataset): ReadoutRoute {
  const last = lastVisited('readout', dataset);
  return last?.view === 'readout' ? { ...last, ...globalFiltersOf(filters) } : toReadout(filters);
}

/**
 * A new campaign picks among users who were active in the data's last year, because the
 * users with the most followups often left long ago.
 */
export const newCampaign = (filters: GlobalFilters, dataset?: Dataset): CampaignRoute =>
  toCampaign(filters, {
    ...ANYONE,
    activeSince: dataset?.recentSince?.slice(0, 10),
  });
