import { groupBy } from '../model/ordering';
import type { Micros } from '../model/tables';
import type { Network } from './network';
import { cascadeOf } from './projection';

export interface ChainStep {
  user: number;
  time: Micros;
}

export interface ChainEnds {
  action: number;
  influencer: number;
  follower: number;
}

/** Returns the chain of events behind each followup, with one search for each pair of influencer and action. */
export function traceChains(network: Network, followups: readonly ChainEnds[]): ChainStep[][] {
  const chains = new Array<ChainStep[]>(followups.length);
  const alike = groupBy(followups.keys(), (at) => `${followups[at].action}:${followups[at].influencer}`);
  for (const places of alike.values()) {
    const { action, influencer } = followups[places[0]];
    const chainTo = chainsFrom(network, action, influencer);
    for (const at of places) chains[at] = chainTo(followups[at].follower);
  }
  return chains;
}

/**
 * Returns a function that gives the shortest chain from the influencer to a follower in one action. Among equally
 * short chains it picks the one with the smallest ids, which a breadth-first search finds first if it visits each
 * event's children in order of id.
 */
function chainsFrom(network: Network, action: number, influencer: number): (follower: number) => ChainStep[] {
  const cascade = cascadeOf(network.projection, action);
  if (!cascade) return () => [];
  const { user, time, arcStart, arcs } = cascade.block;
  const byId = (a: number, b: number) => network.userPlace[user[a]] - network.userPlace[user[b]];

  interface Link extends ChainStep {
    event: number;
    previous: Link | null;
  }
  const source = user.indexOf(influencer, cascade.from);
  const links = new Map<number, Link>();
  links.set(influencer, { user: influencer, time: time[source], event: source, previous: null });
  for (const link of links.values()) {
    const children = Array.from(arcs.subarray(arcStart[link.event], arcStart[link.event + 1]));
    for (const event of children.filter((child) => !links.has(user[child])).sort(byId)) {
      links.set(user[event], { user: user[event], time: time[event], event, previous: link });
    }
  }

  return (follower) => {
    const chain: ChainStep[] = [];
    for (let link = links.get(follower) ?? null; link; link = link.previous)
      chain.push({ user: link.user, time: link.time });
    return chain.reverse();
  };
}
