import { findFollow } from '../cascades/follow-graph';
import { type Network, userKeyCount } from '../cascades/network';
import { type Block, slotCount } from '../cascades/projection';
import { inPeriod, type Scope } from '../cascades/scope';
import { lazyMaskOf, maskOf } from '../features/feature-filter';
import type { Micros } from '../model/tables';
import { leadOf, type TimingSums } from './chance-test';

// A side is the time before or after one event. The sides of event `e` are numbered `2e` and `2e + 1`. A link is
// one follower on one side of their followee's event.

// These arrays are kept from task to task, or each part of a pass would leave megabytes of garbage. A pass is
// synchronous, and reads nothing here that it has not written.
const scratch = {
  eventOfUser: new Uint32Array(0),
  namedOfEvent: new Uint32Array(0),
  countedOfSide: new Uint32Array(0),
  uncountedOfSide: new Uint32Array(0),
  sideOfLink: new Uint32Array(0),
  followOfLink: new Uint32Array(0),
};
let leadOfSide = new Float64Array(0);

function makeRoom(name: keyof typeof scratch, length: number): Uint32Array {
  if (scratch[name].length < length) scratch[name] = new Uint32Array(length + (length >> 3));
  return scratch[name];
}

// One binary search among someone's followees costs about as much as reading this many of them.
const SEARCH_COST = 8;

/**
 * Gathers the chance test's counts for all users by sliding a time window over each action's events. If A is in B's
 * window, B is in A's, so each user looks for their followees in their own window and is counted as their follower.
 */
export class WindowPass {
  private readonly takesAction: (action: number) => boolean;
  /**
   * This mask marks the users that the scope admits. A follower outside it counts neither as a
   * follower nor as a non-follower.
   */
  private readonly isCounted: Uint8Array;
  /** Each user has a bit, which is set while they are in the window. */
  private readonly inWindow: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly scope: Scope,
    private readonly window: Micros,
    private readonly sums: TimingSums,
    private readonly leadOfFollow: Float64Array,
  ) {
    this.takesAction = lazyMaskOf(network.features, 'action', scope);
    this.isCounted = maskOf(network.features, 'user', scope);
    this.inWindow = new Int32Array((userKeyCount(network) >> 5) + 1);
    makeRoom('eventOfUser', userKeyCount(network));
    // A user has at most one event per action, so an action has at most one pair of follower and
    // followee events per follow.
    makeRoom('sideOfLink', leadOfFollow.length);
    makeRoom('followOfLink', leadOfFollow.length);
  }

  addBlock(block: Block): void {
    const { eventStart, firstAction, user } = block;
    const sides = 2 * user.length;
    makeRoom('namedOfEvent', user.length).fill(0, 0, user.length);
    makeRoom('countedOfSide', sides).fill(0, 0, sides);
    makeRoom('uncountedOfSide', sides).fill(0, 0, sides);
    if (leadOfSide.length < sides) leadOfSide = new Float64Array(sides);
    leadOfSide.fill(0, 0, sides);
    for (let slot = 0; slot < slotCount(block); slot++) {
      if (!this.takesAction(firstAction + slot) || eventStart[slot + 1] - eventStart[slot] < 2) continue;
      const linkCount = this.findLinks(block, eventStart[slot], eventStart[slot + 1]);
      this.addStrata(block, eventStart[slot], eventStart[slot + 1]);
      this.addLeads(linkCount);
    }
  }

  /**
   * Counts each event's followers who acted just before it and just after it. It lists each such pair of events (a
   * link) whose follower is inside the scope, and returns the number of pairs.
   */
  private findLinks({ user, time, via }: Block, from: number, to: number): number {
    const { window, inWindow, isCounted } = this;
    const { eventOfUser, namedOfEvent, countedOfSide, uncountedOfSide, sideOfLink, followOfLink } = scratch;
    const { follows } = this.network;
    const { start, followee, since } = follows;
    let linkCount = 0;
    const link = (event: number, source: number, follow: number) => {
      if (time[event] === time[source] || (since && since[follow] > time[source] - window)) return;
      const side = 2 * source + +(event > source);
      if (!isCounted[user[event]]) return void uncountedOfSide[side]++;
      countedOfSide[side]++;
      if (via && event > source && via[event] === user[source]) namedOfEvent[source]++;
      sideOfLink[linkCount] = side;
      followOfLink[linkCount++] = follow;
    };
    let [low, high] = [from, from];
    for (let event = from; event < to; event++) {
      for (; high < to && time[high] - time[event] <= window; high++) {
        inWindow[user[high] >> 5] |= 1 << user[high];
        eventOfUser[user[high]] = high;
      }
      for (; time[event] - time[low] > window; low++) inWindow[user[low] >> 5] &= ~(1 << user[low]);
      if (high - low === 1) continue;
      const own = user[event];
      const end = start[own + 1];
      if (end - start[own] > (high - low) * SEARCH_COST) {
        for (let other = low; other < high; other++) {
          const follow = findFollow(follows, own, user[other]);
          if (follow >= 0) link(event, other, follow);
        }
        continue;
      }
      for (let follow = start[own]; follow < end; follow++) {
        const other = followee[follow];
        if (inWindow[other >> 5] & (1 << other)) link(event, eventOfUser[other], follow);
      }
    }
    for (; low < to; low++) inWindow[user[low] >> 5] = 0;
    return linkCount;
  }

  private addStrata({ user, time }: Block, from: number, to: number): void {
    const { window } = this;
    const { namedOfEvent, countedOfSide: counted, uncountedOfSide: uncounted } = scratch;
    // The window runs from `low` up to `high`, less the events at the very same time, from `same` up to `later`.
    let [low, same, later, high] = [from, from, from, from];
    for (let event = from; event < to; event++) {
      const now = time[event];
      const before = 2 * event;
      const after = before + 1;
      if (counted[before] + counted[after] === 0 || !inPeriod(this.scope, now)) continue;
      while (now - time[low] > window) low++;
      while (time[same] < now) same++;
      while (later < to && time[later] <= now) later++;
      while (high < to && time[high] - now <= window) high++;
      const stratum = {
        followersAfter: counted[after],
        followersBefore: counted[before],
        othersAfter: high - later - counted[after] - uncounted[after],
        othersBefore: same - low - counted[before] - uncounted[before],
        namedAfter: namedOfEvent[event],
      };
      this.sums.add(user[event], stratum);
      leadOfSide[before] = leadOf(stratum, false);
      leadOfSide[after] = leadOf(stratum, true);
    }
  }

  private addLeads(linkCount: number): void {
    const { sideOfLink, followOfLink } = scratch;
    for (let link = 0; link < linkCount; link++)
      this.leadOfFollow[followOfLink[link]] += leadOfSide[sideOfLink[link]];
  }
}
