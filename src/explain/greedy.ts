import type { PickedRow } from './search/pick';
import type { CubeSide } from './search/selection';
import type { UncoveredFollowups } from './search/uncovered';

/**
 * A leader is the commonest feature of the actions, or of the followers, as counted when the row had `step` features.
 */
interface Leader {
  side: CubeSide;
  feature: number;
  count: number;
  step: number;
}

/**
 * GREEDY builds a row by taking the commonest feature among the uncovered followups, then the commonest among those
 * that have it, and so on. It is the algorithm of Bevilacqua, Clare, Goyal and Lakshmanan, but counts per action and
 * per follower instead of per followup.
 */
export function greedy(uncovered: UncoveredFollowups, k: number): PickedRow[] {
  const picks: PickedRow[] = [];
  while (picks.length < k && uncovered.size > 0) {
    picks.push(greedyPick(uncovered));
    if (picks.length < k) uncovered.coverSelection();
  }
  return picks;
}

/**
 * Picks the next row, and leaves its followups selected but not yet covered. A feature's count can only fall as the row
 * grows, so the action features or the follower features are recounted only when their outdated best count leads.
 */
export function greedyPick(uncovered: UncoveredFollowups): PickedRow {
  const features: number[] = [];
  const leaderOf = (side: CubeSide, support: Int32Array): Leader => {
    const [from, to] = uncovered.featureRange(side);
    const feature = mostSupported(support, from, to, features);
    return { side, feature, count: feature < 0 ? 0 : support[feature], step: features.length };
  };
  const leaders = [leaderOf('actions', uncovered.support), leaderOf('followers', uncovered.support)];
  const selection = uncovered.selection.set([]);
  let gain = 0;
  while (features.length < uncovered.l) {
    // Action features have the smaller ids, so they win ties.
    const ahead = leaders[0].count >= leaders[1].count ? 0 : 1;
    const { side, feature, count, step } = leaders[ahead];
    if (step < features.length) {
      leaders[ahead] = leaderOf(side, selection.countFeatures(side));
    } else {
      features.push(feature);
      selection.narrow(feature);
      gain = count;
    }
  }
  return { features: features.sort((a, b) => a - b), gain };
}

function mostSupported(support: Int32Array, from: number, to: number, taken: number[]): number {
  let best = -1;
  let most = 0;
  for (let feature = from; feature < to; feature++) {
    if (support[feature] <= most || taken.includes(feature)) continue;
    best = feature;
    most = support[feature];
  }
  return best;
}
