import { Candidates } from '../analysis/candidates';
import { findWindow, suggestWindow } from '../analysis/chance';
import type { DatasetView } from '../analysis/dataset-view';
import { candidatesIn } from '../analysis/influencers';
import { describeCoarseTimes } from '../analysis/wording';
import { EVERYTHING } from '../cascades/scope';
import { type Verdict, VERDICTS } from '../statistics/chance-test';

export interface VerdictCount {
  verdict: Verdict;
  /** The first count is among all influencers, and the second among the top ones that the study mines. */
  influencerCount: number;
  topInfluencerCount: number;
}

export interface VerdictCensus {
  windowSeconds: number;
  suggestedWindowSeconds: number | null;
  counts: VerdictCount[];
  /** The advice is empty unless the dataset's times are too coarse for the chance test's window. */
  advice: string[];
}

/** Counts how many influencers get each verdict of the chance test, over the whole dataset. */
export async function countVerdicts(
  view: DatasetView,
  top: Uint32Array,
  givenSeconds?: number,
): Promise<VerdictCensus> {
  const windowSeconds = findWindow(view.snapshot, givenSeconds) / 1e6;
  const isTop = new Set(top);
  const counts: VerdictCount[] = [];
  for (const verdict of VERDICTS) {
    const candidates = await Candidates.find(view, { where: { verdicts: [verdict] }, windowSeconds });
    const { order } = await candidatesIn(view, EVERYTHING, candidates);
    const topInfluencerCount = order.filter((user) => isTop.has(user)).length;
    counts.push({ verdict, influencerCount: order.length, topInfluencerCount });
  }
  const needsTest = counts.some(
    ({ verdict, influencerCount }) => verdict !== 'RECORDED' && influencerCount > 0,
  );
  return {
    windowSeconds,
    suggestedWindowSeconds: await suggestWindow(view, windowSeconds),
    counts,
    advice: needsTest ? await describeCoarseTimes(view, windowSeconds) : [],
  };
}
