import { groupRows } from '../model/ordering';
import { ALWAYS, type Follows } from '../model/tables';

export const roomForFollows = (length: number): Follows => ({
  follower: new Uint32Array(length),
  followee: new Uint32Array(length),
  since: new Float64Array(length),
});

/** Returns the first `count` rows without copying them. */
export const firstFollows = ({ follower, followee, since }: Follows, count: number): Follows => ({
  follower: follower.subarray(0, count),
  followee: followee.subarray(0, count),
  since: since.subarray(0, count),
});

/**
 * Sorts follows by follower and then followee, drops self-follows, and keeps the earliest `since` of a repeated
 * follow.
 */
export function indexFollows(follows: Follows, userCount: number): Follows {
  const byFollowee = groupRows(follows.followee, userCount).rows;
  const { rows } = groupRows(
    byFollowee.map((row) => follows.follower[row]),
    userCount,
  );
  const indexed = roomForFollows(rows.length);
  const { follower, followee, since } = indexed;
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = byFollowee[rows[at]];
    const from = follows.follower[row];
    const to = follows.followee[row];
    if (from === to) continue;
    if (count > 0 && follower[count - 1] === from && followee[count - 1] === to) {
      since[count - 1] = Math.min(since[count - 1], follows.since[row]);
      continue;
    }
    follower[count] = from;
    followee[count] = to;
    since[count++] = follows.since[row];
  }
  return firstFollows(indexed, count);
}

function joinFollows(parts: Follows[]): Follows {
  const joined = roomForFollows(parts.reduce((sum, part) => sum + part.since.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.follower.set(part.follower, at);
    joined.followee.set(part.followee, at);
    joined.since.set(part.since, at);
    at += part.since.length;
  }
  return joined;
}

export const bothWays = (follows: Follows): Follows =>
  joinFollows([follows, { follower: follows.followee, followee: follows.follower, since: follows.since }]);

/** Returns `since` as Neo4j stores it, which is null for a follow that has always held. */
export const sinceOrNull = (since: number): number | null => (since === ALWAYS ? null : since);
