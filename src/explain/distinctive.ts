import type { WeightedCube } from '../cascades/weighted-cube';
import type { FeatureIndex } from '../features/feature-index';
import { type CubePart, OpenCube } from './search/open-cube';
import { compareRows } from './search/pick';
import { spreadIn } from './search/spread';

// The rows that cover the most often describe everybody's audience. DISTINCTIVE looks instead for rows that are far
// commoner in one set of followups than in the whole network. A row scores the bits that it saves in telling the two
// apart, less a price for each of its features. Rows are picked in turn, among the followups that no earlier row
// covers. This is a subgroup list, after Proença, Grünwald, Bäck and van Leeuwen, "Robust subgroup discovery" (2022),
// with a simpler price.

const BEAM_WIDTH = 10;
const BITS_PER_FEATURE = 8;
/**
 * DISTINCTIVE charges each feature of a row one more bit per this many followups. Otherwise, in a large set, any tiny
 * difference from the network would earn a row.
 */
const FOLLOWUPS_PER_BIT = 50;

/** `own` is the set to describe, and is part of `network`. `allowed` holds 1 for each feature that rows may use. */
export interface Contrast {
  index: FeatureIndex;
  own: WeightedCube;
  network: WeightedCube;
  allowed: Uint8Array;
}

/** These are the followups that one row matches, in the set and in the network. */
interface RowParts {
  features: number[];
  own: CubePart;
  network: CubePart;
}

interface ScoredRow {
  features: number[];
  score: number;
  parent: RowParts;
}

const bestFirst = (a: ScoredRow, b: ScoredRow) => b.score - a.score || compareRows(a.features, b.features);

/** Returns at most `k` rows of 1 to `l` features, and none if the set looks like the network. */
export function distinctive(contrast: Contrast, k: number, l: number): number[][] {
  const search = new BeamSearch(contrast);
  const rows: number[][] = [];
  while (rows.length < k) {
    const row = search.bestRow(l);
    if (!row) break;
    rows.push(row);
    search.cover(row);
  }
  return rows;
}

/** Ranks the features that are commoner in the set than in the network, and spread widely enough, by score. */
export function rankDistinctiveFeatures(contrast: Contrast): Uint32Array {
  const search = new BeamSearch(contrast);
  return Uint32Array.from(search.extend([search.root], Infinity), (row) => row.features[0]);
}

/** A beam search grows rows one feature at a time, and keeps only the best few of each length to grow further. */
class BeamSearch {
  readonly root: RowParts;
  private readonly own: OpenCube;
  private readonly network: OpenCube;
  private readonly candidates: number[];
  private readonly price: number;

  constructor({ index, own, network, allowed }: Contrast) {
    this.own = new OpenCube(index, own);
    this.network = new OpenCube(index, network);
    this.root = { features: [], own: this.own.whole, network: this.network.whole };
    const support = this.own.support(this.own.whole);
    this.candidates = [...support.keys()].filter((feature) => allowed[feature] && support[feature] > 0);
    this.price = BITS_PER_FEATURE + this.own.size / FOLLOWUPS_PER_BIT;
  }

  /** Returns null if no row saves more bits than its features cost. A tie goes to the shorter row. */
  bestRow(l: number): number[] | null {
    let best: ScoredRow | undefined;
    let beam = [this.root];
    for (let length = 1; beam.length > 0; length++) {
      const rows = this.extend(beam, BEAM_WIDTH);
      if (rows.length > 0 && rows[0].score > (best?.score ?? 0)) best = rows[0];
      beam = (length < l ? rows : []).map(({ features, parent }) => ({
        features,
        own: this.own.partWith(features, parent.own),
        network: this.network.partWith(features, parent.network),
      }));
    }
    return best?.features ?? null;
  }

  cover(features: number[]): void {
    this.own.cover(features);
    this.network.cover(features);
  }

  /** Adds one feature to a parent in every allowed way, and returns the `count` rows that score highest. */
  extend(parents: RowParts[], count: number): ScoredRow[] {
    let best: ScoredRow[] = [];
    for (const parent of parents) {
      const [own, network] = [this.own.support(parent.own), this.network.support(parent.network)];
      const isSpread = spreadIn(this.own, parent.own);
      const least = best.length < count ? -Infinity : best[count - 1].score;
      const known = new Set(best.map((row) => row.features.join()));
      for (const feature of this.candidates) {
        const [p, q] = [own[feature] / this.own.size, network[feature] / this.network.size];
        if (!(p > q) || !isSpread(feature) || parent.features.includes(feature)) continue;
        const score = this.own.size * divergence(p, q) - (parent.features.length + 1) * this.price;
        if (score < least) continue;
        const features = [...parent.features, feature].sort((a, b) => a - b);
        if (!known.has(features.join())) best.push({ features, score, parent });
      }
      best = best.sort(bestFirst).slice(0, count);
    }
    return best;
  }
}

/** Gives the Kullback-Leibler divergence in bits: how surprising a share `p` is where a smaller `q` is expected. */
const divergence = (p: number, q: number) =>
  p * Math.log2(p / q) + (p < 1 ? (1 - p) * Math.log2((1 - p) / (1 - q)) : 0);
