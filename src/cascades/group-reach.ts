import type { Micros } from '../model/tables';
import { type FollowupCells, FollowupCellsBuilder } from './cells';
import { type Network, placesInList, ScopeFilter } from './network';
import { type Block, forEachCascade, forEachEventOf } from './projection';
import { inPeriod, isUnlimited, type Scope } from './scope';
import { ReachWalker } from './walk';

const walker = new ReachWalker();

/** Records which members of a group reach each event of one block. Members are numbered from 1. */
class Claims {
  /** This is the source event of the member who reaches each event in the fewest hops. The smaller id wins a tie. */
  readonly nearest: Uint32Array;
  readonly hops: Uint32Array;
  /** This is the first member in the group's order who reaches each event, or 0 if no member does. */
  readonly first: Uint32Array;
  readonly contested: Uint8Array;

  constructor(
    private readonly block: Block,
    private readonly userPlace: Uint32Array,
  ) {
    const { length } = block.user;
    [this.nearest, this.hops, this.first] = [0, 1, 2].map(() => new Uint32Array(length));
    this.contested = new Uint8Array(length);
  }

  /**
   * Passes the group members who reach each event on to its children. That is right only with
   * no limit on hops or delay.
   */
  inherit(from: number, to: number, memberOf: Uint32Array): void {
    const { user, arcStart, arcs } = this.block;
    const { nearest, hops, first, contested } = this;
    for (let event = from; event < to; event++) {
      for (let arc = arcStart[event]; arc < arcStart[event + 1]; arc++) {
        if (memberOf[user[event]]) this.claim(arcs[arc], event, 1, memberOf[user[event]]);
        if (first[event]) this.claim(arcs[arc], nearest[event], hops[event] + 1, first[event]);
        contested[arcs[arc]] |= contested[event];
      }
    }
  }

  walk(from: number, to: number, memberOf: Uint32Array, scope: Scope): void {
    for (let source = from; source < to; source++) {
      const member = memberOf[this.block.user[source]];
      const count = member ? walker.walk(this.block, source, scope) : 0;
      for (let at = 1; at <= count; at++) this.claim(walker.reached[at], source, walker.hops[at], member);
    }
  }

  private claim(event: number, source: number, distance: number, member: number): void {
    const { nearest, hops, first, userPlace } = this;
    const { user } = this.block;
    const unclaimed = first[event] === 0;
    if (!unclaimed && first[event] !== member) this.contested[event] = 1;
    if (unclaimed || member < first[event]) first[event] = member;
    const lead = hops[event] - distance || userPlace[user[nearest[event]]] - userPlace[user[source]];
    if (unclaimed || lead > 0) {
      nearest[event] = source;
      hops[event] = distance;
    }
  }
}

type Visit = (block: Block, action: number, event: number, claims: Claims) => void;

function forEachFollowup(network: Network, memberOf: Uint32Array, scope: Scope, visit: Visit): void {
  const targets = new ScopeFilter(network, scope);
  for (const block of network.projection) {
    const claims = new Claims(block, network.userPlace);
    forEachCascade(block, (action, from, to) => {
      if (!targets.actions[action]) return;
      if (isUnlimited(scope)) claims.inherit(from, to, memberOf);
      else claims.walk(from, to, memberOf, scope);
      for (let event = from; event < to; event++) {
        if (claims.first[event] && targets.has(block, event)) visit(block, action, event, claims);
      }
    });
  }
}

/** Collects the followups of all members inside the scope, with each pair of action and follower once. */
export function cellsOfGroup(network: Network, members: Uint32Array, scope: Scope): FollowupCells {
  const memberOf = placesInList(network, members);
  const cells = new FollowupCellsBuilder();
  forEachFollowup(network, memberOf, scope, (block, action, event, { nearest, hops }) =>
    cells.addEvent(block, action, nearest[event], event, hops[event]),
  );
  // An action that several members performed is listed once, with a time inside the scope's period if there is one.
  const performed = new Map<number, Micros>();
  forEachEventOf(network.projection, memberOf, (block, event, action) => {
    if (!performed.has(action) || inPeriod(scope, block.time[event]))
      performed.set(action, block.time[event]);
  });
  for (const [action, time] of performed) cells.perform(action, time);
  return cells.finish();
}

/** Counts, for each member, the followups that no earlier member has and those that no other member has. */
export function countByMember(network: Network, members: Uint32Array, scope: Scope) {
  const added = new Uint32Array(members.length);
  const only = new Uint32Array(members.length);
  forEachFollowup(network, placesInList(network, members), scope, (_block, _action, event, claims) => {
    added[claims.first[event] - 1]++;
    if (!claims.contested[event]) only[claims.first[event] - 1]++;
  });
  return { added, only };
}
