import type { Uncovered } from './uncovered';

/** An explanation, and the followups that it adds to those before it. */
export interface Pick {
  features: number[];
  gain: number;
}

/** The GREEDY of Bevilacqua, Clare, Goyal and Lakshmanan, with every count kept exact instead of lazily. */
export function greedy(uncovered: Uncovered, k: number): Pick[] {
  const picks: Pick[] = [];
  while (picks.length < k && uncovered.size > 0) {
    const pick = greedyPick(uncovered);
    uncovered.coverFrom(uncovered.size - pick.gain);
    picks.push(pick);
  }
  return picks;
}

/** The next explanation. It covers nothing yet, but leaves its followups last among the uncovered. */
export function greedyPick(uncovered: Uncovered): Pick {
  const support = uncovered.support.slice();
  const features: number[] = [];
  let from = 0;
  while (features.length < uncovered.l) {
    const feature = mostSupported(support, features);
    features.push(feature);
    if (support[feature] === uncovered.size - from) continue;
    const kept = uncovered.narrow(from, feature);
    if (features.length < uncovered.l) uncovered.recount(from, kept, support);
    from = kept;
  }
  return { features: features.sort((a, b) => a - b), gain: uncovered.size - from };
}

function mostSupported(support: Int32Array, taken: number[]): number {
  let best = 0;
  let most = 0;
  for (let feature = 0; feature < support.length; feature++) {
    if (support[feature] > most && !taken.includes(feature)) {
      best = feature;
      most = support[feature];
    }
  }
  return best;
}

export function totalGain(picks: Pick[]): number {
  return picks.reduce((sum, pick) => sum + pick.gain, 0);
}
