import type { Cube } from './cube';
import { Tally } from './tally';

/** The followups with at least `l` features. Those of action `a` are a run that begins at `follower[start[a]]`. */
export interface FollowupsByAction {
  size: number;
  start: Int32Array;
  follower: Int32Array;
  actions: Tally;
  /** Empty if no follower has a feature: then the counts by action say it all. */
  followers: Tally;
}

export function groupByAction(cube: Cube, l: number): FollowupsByAction {
  const { action, follower, actionFeatures, followerFeatures } = cube;
  const actions = new Tally(actionFeatures);
  const start = new Int32Array(actionFeatures.start.length);
  const featureCount = (row: number) => actionFeatures.start[row + 1] - actionFeatures.start[row];
  // Followups mostly arrive action by action, so both passes look an action up once per stretch.
  for (let followup = 0; followup < action.length;) {
    const first = followup;
    const row = action[first];
    while (followup < action.length && action[followup] === row) followup++;
    start[row + 1] += followup - first;
  }

  if (followerFeatures.items.length === 0) {
    for (let row = 0; row < actions.counts.length; row++) {
      if (featureCount(row) >= l) actions.counts[row] = start[row + 1];
    }
    const followers = new Tally({ start: new Uint32Array(1), items: followerFeatures.items });
    return { size: actions.findRows(), start, follower: new Int32Array(0), actions, followers };
  }

  for (let row = 1; row < start.length; row++) start[row] += start[row - 1];
  const grouped = new Int32Array(action.length);
  const followers = new Tally(followerFeatures);
  const followerStart = followerFeatures.start;
  const followerCounts = followers.counts;
  for (let followup = 0; followup < action.length;) {
    const row = action[followup];
    const missing = l - featureCount(row);
    let end = start[row] + actions.counts[row];
    for (; followup < action.length && action[followup] === row; followup++) {
      const user = follower[followup];
      if (missing > 0 && followerStart[user + 1] - followerStart[user] < missing) continue;
      grouped[end++] = user;
      followerCounts[user]++;
    }
    actions.counts[row] = end - start[row];
  }
  followers.findRows();
  return { size: actions.findRows(), start, follower: grouped, actions, followers };
}
