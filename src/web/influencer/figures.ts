import { count, decimal, percent } from '../text/numbers';
import { day } from '../text/times';
import type { Figure } from '../ui/figures';
import type { Profile } from './queries';

export function figuresOf({ user, rank, having: set }: Profile, isRow: boolean): Figure[] {
  const figures = [
    {
      name: 'Followups',
      value: count(set.followupCount),
      note: isRow
        ? `${percent(set.share)} of all theirs`
        : `did the same later${rank === null ? '' : `; rank ${count(rank)}`}`,
    },
    { name: 'Direct', value: count(set.directCount), note: 'with nobody between' },
    // A row's `followerCount` includes all followers with the row's features, even those with no followup in the row.
    // `totalCount` leaves those followers out.
    {
      name: 'Followers',
      value: count(set.followers.totalCount),
      note: isRow ? `of ${count(set.followerCount)} of this kind` : 'direct or indirect',
    },
    { name: 'Actions', value: count(set.actionCount), note: isRow ? 'of this kind' : 'followed up or not' },
    { name: 'Per action', value: decimal(set.followupsPerAction), note: 'followups on average' },
  ];
  if (isRow || !user.lastActive) return figures;
  return [...figures, { name: 'Last active', value: day(user.lastActive), note: 'their latest action' }];
}
