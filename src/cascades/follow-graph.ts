import { sum } from '../model/numbers';
import { firstPlace, groupStarts } from '../model/ordering';
import { ALWAYS, type Follows, type Micros } from '../model/tables';
import { extendStarts, sharedBuffer, sharedIntegers } from '../runtime/shared-memory';
import { eachInTurns, giveWay, ITEMS_PER_STEP, sortInTurns } from '../runtime/turns';
import { roomForFollows } from './follow-index';

/**
 * The follow graph says whom everyone follows. User `v` follows `followee[start[v]]` up to `followee[start[v + 1]]`,
 * in ascending order and without repeats. The graph lies in shared memory, and never changes once it is built.
 */
export interface FollowGraph {
  start: Uint32Array;
  followee: Uint32Array;
  /** This column is null when no follow has a `since`. */
  since: Float64Array | null;
}

export interface Follow {
  follower: number;
  followee: number;
  since: Micros;
}

/** A follow in `put` replaces any stored follow between the same two users. */
export interface FollowEdits {
  put: Follow[];
  removed: Omit<Follow, 'since'>[];
}

function allocate(userKeys: number, follows: number, isDated: boolean): FollowGraph {
  return {
    start: sharedIntegers(userKeys + 1),
    followee: sharedIntegers(follows),
    since: isDated ? new Float64Array(sharedBuffer(8 * follows)) : null,
  };
}

/** Builds the graph from follows that `indexFollows` has sorted and freed of repeats. */
export function followGraphOf({ follower, followee, since }: Follows, userKeys: number): FollowGraph {
  const isDated = since.some((time) => time !== ALWAYS);
  const graph = allocate(userKeys, followee.length, isDated);
  graph.start.set(groupStarts(follower, userKeys));
  graph.followee.set(followee);
  graph.since?.set(since);
  return graph;
}

/** These lists are a part of a follow graph: how many people each of some consecutive users follows, and whom. */
export type FollowLists = Omit<FollowGraph, 'start'> & { lengths: Uint32Array };

export async function joinFollowLists(parts: FollowLists[]): Promise<FollowGraph> {
  const total = (column: 'lengths' | 'followee') => sum(parts.map((part) => part[column].length));
  const graph = allocate(
    total('lengths'),
    total('followee'),
    parts.some(({ since }) => since),
  );
  let user = 0;
  for (const { lengths, followee, since } of parts) {
    const at = graph.start[user];
    graph.followee.set(followee, at);
    if (since) graph.since?.set(since, at);
    else graph.since?.fill(ALWAYS, at, at + followee.length);
    for (const length of lengths) {
      graph.start[user + 1] = graph.start[user] + length;
      user++;
    }
    await giveWay();
  }
  return graph;
}

/** Returns the index of a follow in `graph.followee`, or -1 if `follower` does not follow `followee`. */
export function findFollow(graph: FollowGraph, follower: number, followee: number): number {
  if (follower + 1 >= graph.start.length) return -1;
  const end = graph.start[follower + 1];
  const at = firstPlace(graph.start[follower], end, (place) => graph.followee[place] >= followee);
  return at < end && graph.followee[at] === followee ? at : -1;
}

/** Returns the time since which one user follows another, or Infinity if they do not. */
export function followedSince(graph: FollowGraph, follower: number, followee: number): Micros {
  const follow = findFollow(graph, follower, followee);
  return follow < 0 ? Infinity : (graph.since?.[follow] ?? ALWAYS);
}

/**
 * Returns the graph with the edits made and the removed users' follows dropped. Applying the same edits twice does no
 * harm.
 */
export async function editFollowGraph(
  graph: FollowGraph,
  userKeys: number,
  { put, removed }: FollowEdits,
  removedUsers: readonly number[],
): Promise<FollowGraph> {
  const all = put.slice();
  await eachInTurns(removed, ({ follower, followee }) => all.push({ follower, followee, since: Infinity }));
  const edits = await sortInTurns(all, (a, b) => a.follower - b.follower || a.followee - b.followee);
  const columns = roomForFollows(edits.length);
  await eachInTurns(edits, (edit, at) => {
    columns.follower[at] = edit.follower;
    columns.followee[at] = edit.followee;
    columns.since[at] = edit.since;
  });
  return mergeFollows(graph, userKeys, columns, removedUsers);
}

// Copying unedited users' follow lists in bulk pays only for a run of at least this many consecutive users.
const FEWEST_COPIED_LISTS = 16;

/**
 * Returns a graph in which each edit replaces the follow between the same two users. An edit whose `since` is
 * Infinity removes that follow. The edits must be sorted by follower and then followee, without repeats.
 */
export async function mergeFollows(
  graph: FollowGraph,
  userKeys: number,
  edits: Follows,
  removedUsers: readonly number[] = [],
): Promise<FollowGraph> {
  const { start, followee, since } = graph;
  const editCount = edits.since.length;
  if (editCount + removedUsers.length === 0)
    return start.length > userKeys ? graph : { ...graph, start: extendStarts(start, userKeys) };

  const isGone = new Uint8Array(userKeys);
  for (const user of removedUsers) isGone[user] = 1;
  const isDated = since !== null || edits.since.some(Number.isFinite);
  const next = allocate(userKeys, followee.length + editCount, isDated);
  const cursor = { user: 0, at: 0, edit: 0, count: 0 };

  /**
   * Copies the lists of the next users in bulk, up to the next user with an edit. Returns false if it copied nothing.
   */
  const copyUnedited = () => {
    const { user, at, edit, count } = cursor;
    const nextEdited = edit < editCount ? edits.follower[edit] : userKeys;
    const end = Math.min(nextEdited, start.length - 1, user + ITEMS_PER_STEP);
    if (removedUsers.length > 0 || end <= user) return false;
    next.followee.set(followee.subarray(at, start[end]), count);
    if (since) next.since?.set(since.subarray(at, start[end]), count);
    else next.since?.fill(ALWAYS, count, count + start[end] - at);
    for (let later = user + 1; later <= end; later++) next.start[later] = start[later] + count - at;
    Object.assign(cursor, { user: end, at: start[end], count: next.start[end] });
    return true;
  };

  /**
   * Merges a bounded number of entries. Each round takes the next stored follow or edit, or else ends a user's list.
   */
  const step = () => {
    let { user, at, edit, count } = cursor;
    for (let rounds = 16 * ITEMS_PER_STEP; rounds > 0 && user < userKeys; rounds--) {
      const hasStored = user + 1 < start.length && at < start[user + 1];
      const hasEdit = edit < editCount && edits.follower[edit] === user;
      let other: number;
      let time: Micros;
      if (hasStored && (!hasEdit || followee[at] < edits.followee[edit])) {
        time = since ? since[at] : ALWAYS;
        other = followee[at++];
      } else if (hasEdit) {
        time = edits.since[edit];
        other = edits.followee[edit++];
        if (hasStored && followee[at] === other) at++;
      } else {
        next.start[++user] = count;
        const unedited =
          Math.min(start.length - 1, edit < editCount ? edits.follower[edit] : userKeys) - user;
        if (unedited >= FEWEST_COPIED_LISTS && removedUsers.length === 0) break;
        continue;
      }
      if (isGone[user] || isGone[other] || time === Infinity) continue;
      if (next.since) next.since[count] = time;
      next.followee[count++] = other;
    }
    Object.assign(cursor, { user, at, edit, count });
  };
  while (cursor.user < userKeys) {
    if (!copyUnedited()) step();
    await giveWay();
  }
  return {
    start: next.start,
    followee: next.followee.subarray(0, cursor.count),
    since: next.since && next.since.subarray(0, cursor.count),
  };
}
