import { cellsOfInfluencers } from '../cascades/cells';
import type { Network } from '../cascades/network';
import type { Scope } from '../cascades/scope';
import { summarizeChains } from './listing';
import { countsOf, selectFollowups } from './selection';

/** Summarizes many influencers in one worker task, by the same steps that a `FollowupSet` takes for one. */
export const summarizeInfluencers = (network: Network, scope: Scope, users: readonly number[]) =>
  cellsOfInfluencers(network, users).map((cells) => {
    const selection = selectFollowups(network.features, cells, scope);
    return { ...countsOf(selection), ...summarizeChains(cells, selection.cell) };
  });
