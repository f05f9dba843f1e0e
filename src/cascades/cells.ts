import type { Micros } from '../model/tables';
import type { Network } from './network';
import type { Block } from './projection';
import { EVERYTHING } from './scope';
import { forEachEventBy } from './user-events';
import { ReachWalker } from './walk';

/**
 * These columns hold the followups of an influencer or a group, one entry for each, and the actions that they
 * performed.
 */
export interface FollowupCells {
  action: Uint32Array;
  follower: Uint32Array;
  /** This is the user whom each followup follows up. In a group it is the member with the shortest chain. */
  influencer: Uint32Array;
  hops: Uint32Array;
  time: Float64Array;
  delay: Float64Array;
  /** This holds the value of each follower's event. It is null where all of them are 0. */
  value: Float64Array | null;
  performed: Uint32Array;
  performedAt: Float64Array;
}

export const cellBytes = (hasValues = false): number => (hasValues ? 40 : 32);

export type FollowupColumns = Omit<FollowupCells, 'performed' | 'performedAt'>;

export class FollowupCellsBuilder {
  private columns: FollowupColumns;
  private count = 0;
  private readonly performed: number[] = [];
  private readonly performedAt: number[] = [];

  constructor(capacity = 16) {
    this.columns = allocate(capacity);
  }

  perform(action: number, time: Micros): void {
    this.performed.push(action);
    this.performedAt.push(time);
  }

  add(
    action: number,
    follower: number,
    influencer: number,
    hops: number,
    time: Micros,
    delay: Micros,
    value = 0,
  ): void {
    if (this.count === this.columns.action.length) this.resize(2 * this.count + 16);
    const at = this.count++;
    const { columns } = this;
    columns.action[at] = action;
    columns.follower[at] = follower;
    columns.influencer[at] = influencer;
    columns.hops[at] = hops;
    columns.time[at] = time;
    columns.delay[at] = delay;
    if (value !== 0) (columns.value ??= new Float64Array(columns.action.length))[at] = value;
  }

  /** Records that `event` follows up the event `source`. */
  addEvent({ user, time, value }: Block, action: number, source: number, event: number, hops: number): void {
    this.add(
      action,
      user[event],
      user[source],
      hops,
      time[event],
      time[event] - time[source],
      value?.[event],
    );
  }

  finish(): FollowupCells {
    if (this.count < this.columns.action.length) this.resize(this.count);
    const [performed, performedAt] = [Uint32Array.from(this.performed), Float64Array.from(this.performedAt)];
    return { ...this.columns, performed, performedAt };
  }

  private resize(capacity: number): void {
    const resized = { ...allocate(capacity), value: this.columns.value && new Float64Array(capacity) };
    for (const name of Object.keys(resized) as (keyof FollowupColumns)[])
      resized[name]?.set(this.columns[name]?.subarray(0, this.count) ?? []);
    this.columns = resized;
  }
}

function allocate(capacity: number): FollowupColumns {
  return {
    action: new Uint32Array(capacity),
    follower: new Uint32Array(capacity),
    influencer: new Uint32Array(capacity),
    hops: new Uint32Array(capacity),
    time: new Float64Array(capacity),
    delay: new Float64Array(capacity),
    value: null,
  };
}

const walker = new ReachWalker();

/** Reads all followups of each of these users from the projection. No user may be listed twice. */
export function cellsOfInfluencers(network: Network, users: readonly number[]): FollowupCells[] {
  const builders = users.map(() => new FollowupCellsBuilder());
  forEachEventBy(network, users, (at, block, source, action) => {
    const cells = builders[at];
    cells.perform(action, block.time[source]);
    const count = walker.walk(block, source, EVERYTHING);
    for (let place = 1; place <= count; place++) {
      cells.addEvent(block, action, source, walker.reached[place], walker.hops[place]);
    }
  });
  return builders.map((cells) => cells.finish());
}
