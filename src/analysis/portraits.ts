import { cellsOfInfluencers, type FollowupColumns } from '../cascades/cells';
import type { Network } from '../cascades/network';
import type { Scope } from '../cascades/scope';
import type { WeightedCube } from '../cascades/weighted-cube';
import type { Algorithm, MiningOptions } from '../explain/mine';
import { OpenCube } from '../explain/search/open-cube';
import type { SetCounts } from '../model/set-counts';
import { type Breakdown, breakDown } from './breakdown';
import { pickFollowups, tallyKeys } from './listing';
import type { CountedRow } from './count-rows';
import { distinguishSelection, explainSelection } from './mining';
import { countsOf, narrowFollowups, selectFollowups } from './selection';

export interface PortraitRecipe extends Omit<MiningOptions, 'algorithm'> {
  algorithms: readonly Algorithm[];
  /** 1 for each feature that rows and breakdowns may use. */
  allowed: Uint8Array;
  /** The whole network's followups inside the scope. */
  cube: WeightedCube;
}

export interface PortraitRow extends CountedRow {
  /** The whole network's followups that have the row's features. */
  networkCount: number;
  followers: ReturnType<typeof tallyKeys>;
}

/** An influencer inside a scope, with all that their set of followups opens into. */
export interface Portrait extends SetCounts {
  user: number;
  /** All followups of the whole network. */
  networkCount: number;
  tables: { algorithm: Algorithm; rows: PortraitRow[] }[];
  /** `networkCount` is the whole network's followups with each feature. */
  breakdown: Breakdown & { networkCount: Float64Array };
  followups: FollowupColumns;
}

/** Takes the steps that a `FollowupSet` takes one task at a time, for many users in one. */
export function portrayInfluencers(
  network: Network,
  scope: Scope,
  users: readonly number[],
  { algorithms, allowed, cube, ...options }: PortraitRecipe,
): Portrait[] {
  const index = network.features;
  const everyone = new OpenCube(index, cube);
  const byFeature = everyone.support(everyone.whole);

  return cellsOfInfluencers(network, users).map((cells, place) => {
    const selection = selectFollowups(index, cells, scope);
    const mineWith = (algorithm: Algorithm) =>
      algorithm === 'DISTINCTIVE'
        ? distinguishSelection(index, selection, allowed, cube, options)
        : explainSelection(index, selection, allowed, { ...options, algorithm });
    const open = (row: CountedRow): PortraitRow => ({
      ...row,
      // Every followup of the part has the row's first feature.
      networkCount: everyone.support(everyone.partWith(row.features))[row.features[0]],
      followers: tallyKeys(narrowFollowups(index, selection, row.features).follower, network.userPlace),
    });
    const breakdown = breakDown(index, selection, allowed, null);
    return {
      ...countsOf(selection),
      user: users[place],
      networkCount: everyone.size,
      tables: algorithms.map((algorithm) => ({ algorithm, rows: mineWith(algorithm).map(open) })),
      breakdown: {
        ...breakdown,
        networkCount: Float64Array.from(breakdown.feature, (feature) => byFeature[feature]),
      },
      followups: pickFollowups(cells, selection.cell),
    };
  });
}
