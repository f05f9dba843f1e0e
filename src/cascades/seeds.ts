import { type Network, placesInList, ScopeFilter } from './network';
import { type Block, forEachEventOf } from './projection';
import type { Ranking } from './ranking';
import type { Scope } from './scope';
import { ReachWalker } from './walk';

export interface SeedOptions {
  count: number;
  keep: readonly number[];
  exclude: readonly number[];
}

interface Source {
  block: Block;
  event: number;
  covered: Uint8Array;
}

/**
 * Picks seeds by lazy greedy maximum coverage (Leskovec et al., "Cost-effective Outbreak Detection in Networks"). A
 * candidate's gain can only fall as seeds are picked, so only candidates whose last gain could still win are counted
 * again.
 */
export function pickSeeds(network: Network, scope: Scope, ranking: Ranking, options: SeedOptions): number[] {
  const coverage = new Coverage(network, scope);
  const seeds = [...options.keep];
  const barred = placesInList(network, [...options.keep, ...options.exclude]);
  const candidates = ranking.order.filter((user) => !barred[user]);
  const atMost = ranking.followups.slice();
  coverage.load(seeds);
  for (const seed of seeds) coverage.gain(seed, true);

  let loaded = 0;
  while (seeds.length < options.count) {
    let best = -1;
    let bestGain = 0;
    const beatsBest = (user: number) =>
      atMost[user] > bestGain ||
      (atMost[user] === bestGain && best >= 0 && network.userPlace[user] < network.userPlace[best]);
    for (let place = 0; place < candidates.length; place++) {
      const user = candidates[place];
      if (ranking.followups[user] < bestGain) break;
      if (!beatsBest(user)) continue;
      // Finding users' events takes a pass over all events, so candidates are loaded in batches that grow fourfold.
      if (place >= loaded) coverage.load(candidates.subarray(loaded, (loaded = 4 * place + 64)));
      atMost[user] = coverage.gain(user, false);
      if (beatsBest(user)) [best, bestGain] = [user, atMost[user]];
    }
    if (best < 0) break;
    coverage.gain(best, true);
    atMost[best] = 0;
    seeds.push(best);
  }
  return seeds;
}

class Coverage {
  private readonly walker = new ReachWalker();
  private readonly targets: ScopeFilter;
  private readonly covered: Map<Block, Uint8Array>;
  private readonly sources = new Map<number, Source[]>();

  constructor(
    private readonly network: Network,
    private readonly scope: Scope,
  ) {
    this.targets = new ScopeFilter(network, scope);
    this.covered = new Map(network.projection.map((block) => [block, new Uint8Array(block.user.length)]));
  }

  load(users: ArrayLike<number> & Iterable<number>): void {
    if (users.length === 0) return;
    for (const user of users) this.sources.set(user, []);
    forEachEventOf(this.network.projection, placesInList(this.network, users), (block, event, action) => {
      const covered = this.covered.get(block);
      if (!covered || !this.targets.actions[action] || block.arcStart[event] === block.arcStart[event + 1])
        return;
      this.sources.get(block.user[event])?.push({ block, event, covered });
    });
  }

  /** Counts the user's followups that are not covered yet. With `take`, it also marks them as covered. */
  gain(user: number, take: boolean): number {
    let gain = 0;
    for (const { block, event, covered } of this.sources.get(user) ?? []) {
      const count = this.walker.walk(block, event, this.scope);
      for (let place = 1; place <= count; place++) {
        const reached = this.walker.reached[place];
        if (covered[reached] || !this.targets.has(block, reached)) continue;
        gain++;
        if (take) covered[reached] = 1;
      }
    }
    return gain;
  }
}
