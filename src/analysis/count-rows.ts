import { type DistinctLists, findDistinctLists, pickLists } from '../features/distinct-lists';
import { type Conjunction, entityCount, type FeatureIndex, hasAll, onSide } from '../features/feature-index';
import type { SetCounts } from '../model/set-counts';
import type { Side } from '../model/tables';
import { renumberKeys } from './keys';
import type { SelectedFollowups } from './selection';

export interface CountedRow extends SetCounts {
  features: Conjunction;
  newFollowupCount: number;
}

/**
 * Sorts a set's followers or actions into kinds, whose members have the same features. A row
 * then has to be tested only once for each kind.
 */
class SideKinds {
  /** For each followup, this array numbers its follower or action. Those with the same features share a number. */
  readonly ofFollowup: Uint32Array;
  /** This array holds a 1 for each group of alike followers or actions that matches the table row tested last. */
  readonly fits: Uint8Array;
  /** These lists hold each distinct combination of features that occurs among the followers or the actions. */
  readonly lists: DistinctLists;
  private readonly sizes: Uint32Array;

  constructor(
    private readonly index: FeatureIndex,
    private readonly side: Side,
    members: Uint32Array,
    followups: Uint32Array,
  ) {
    const { ofRow, count } = (this.lists = findDistinctLists(pickLists(index[side], members)));
    this.ofFollowup = renumberKeys(followups, entityCount(index[side]), members, ofRow);
    this.fits = new Uint8Array(count);
    const sizes = (this.sizes = new Uint32Array(count));
    for (let at = 0; at < ofRow.length; at++) sizes[ofRow[at]]++;
  }

  /** Marks in `fits` the feature combinations that match a table row, and counts the followers or actions with them. */
  test(row: Conjunction): number {
    const { fits, lists, sizes } = this;
    const wanted = onSide(this.index, this.side, row);
    let members = 0;
    for (let kind = 0; kind < fits.length; kind++) {
      fits[kind] = hasAll(lists, kind, wanted) ? 1 : 0;
      members += fits[kind] * sizes[kind];
    }
    return members;
  }
}

export const kindsIn = (index: FeatureIndex, selection: SelectedFollowups) => ({
  actions: new SideKinds(index, 'action', selection.performed, selection.action),
  followers: new SideKinds(index, 'user', selection.audience, selection.follower),
});

/** Counts the followups that each row covers. A followup counts as new only in the first row that covers it. */
export const countRows = (
  index: FeatureIndex,
  selection: SelectedFollowups,
  rows: Conjunction[],
): CountedRow[] => countRowsByKind(kindsIn(index, selection), rows);

export function countRowsByKind(
  { actions, followers }: ReturnType<typeof kindsIn>,
  rows: Conjunction[],
): CountedRow[] {
  const covered = new Uint8Array(actions.ofFollowup.length);
  return rows.map((features) => ({
    features,
    actionCount: actions.test(features),
    followerCount: followers.test(features),
    ...cover(covered, actions, followers),
  }));
}

function cover(covered: Uint8Array, actions: SideKinds, followers: SideKinds) {
  const { ofFollowup: action, fits: isAction } = actions;
  const { ofFollowup: follower, fits: isFollower } = followers;
  let followupCount = 0;
  let newFollowupCount = 0;
  for (let at = 0; at < covered.length; at++) {
    const isCovered = isAction[action[at]] & isFollower[follower[at]];
    followupCount += isCovered;
    newFollowupCount += isCovered & ~covered[at];
    covered[at] |= isCovered;
  }
  return { followupCount, newFollowupCount };
}
