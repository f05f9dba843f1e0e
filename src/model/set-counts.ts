/** A set of followups is measured by its size and by the distinct actions and followers in it. */
export interface SetCounts {
  actionCount: number;
  followerCount: number;
  followupCount: number;
}
