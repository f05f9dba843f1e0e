import { cubeOf } from '../../src/analysis/mining';
import { selectFollowups } from '../../src/analysis/selection';
import { cellsOfInfluencers } from '../../src/cascades/cells';
import { mostFirst } from '../../src/cascades/ranking';
import { EVERYTHING } from '../../src/cascades/scope';
import type { Cube } from '../../src/explain/cube';
import type { Snapshot } from '../../src/store/snapshot';
import type { Measurement } from '../measure';
import { compareMiners } from './compare-miners';
import { measureShortfall } from './shortfall';

const K = 6;

/** Compares the miners on the top ten influencers. */
export function compareMinersOn(snapshot: Snapshot, l: number, python: string): Promise<Measurement[]> {
  return compareMiners(topCubes(snapshot, 10), { k: K, l, python });
}

/** Compares BEST with a longer search on the top forty influencers. */
export function measureShortfallOn(snapshot: Snapshot, l: number): Promise<Measurement[]> {
  return measureShortfall(topCubes(snapshot, 40), K, l);
}

function topCubes({ network, followups }: Snapshot, count: number): Cube[] {
  const { features } = network;
  const top = Array.from(mostFirst(followups, network.userPlace).subarray(0, count));
  const allowed = new Uint8Array(features.featureCount).fill(1);
  return cellsOfInfluencers(network, top).map(
    (cells) => cubeOf(features, selectFollowups(features, cells, EVERYTHING), allowed).cube,
  );
}
