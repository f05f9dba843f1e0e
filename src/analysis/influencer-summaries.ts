import { cellsOfInfluencers } from '../cascades/cells';
import type { Network } from '../cascades/network';
import type { Scope } from '../cascades/scope';
import { summarizeChains } from './listing';
import { countsOf, selectFollowups } from './selection';

/** Takes the steps that a `FollowupSet` takes for one influencer, for many of them in one worker task. */
export const summarizeInfluencers = (network: Network, scope: Scope, users: readonly number[]) =>
  cellsOfInfluencers(network, users).map((cells) => {
    const selection = selectFollowups(network.features, cells, scope);
    return { ...countsOf(selection), ...summarizeChains(cells, selection.cell) };
  });
