import type { ResultOf } from 'gql.tada';
import type { Dataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import type { Verdict } from '../routing/route';
import { millisOf } from '../text/times';

/**
 * This fragment holds the figures by which an influencer is judged. An operation
 * that uses it must declare `$windowSeconds`.
 */
export const TRACK_RECORD = graphql(`
  fragment TrackRecord on Influencer {
    user {
      id
      name
      lastActive
    }
    followupCount
    directCount
    recordedCount
    cautions
    chanceTest(windowSeconds: $windowSeconds) {
      windowSeconds
      afterCount
      expectedCount
      surplus
      verdict
    }
  }
`);

export type TrackRecord = ResultOf<typeof TRACK_RECORD>;

/** These verdicts count as evidence that a user has influence. */
export const SUPPORTED: Verdict[] = ['BEYOND_CHANCE', 'RECORDED'];

export const verdictOf = ({ chanceTest }: TrackRecord): Verdict => chanceTest?.verdict ?? 'TOO_LITTLE_DATA';

export const isSupported = (record: TrackRecord): boolean => SUPPORTED.includes(verdictOf(record));

/** Tells whether the user's last action lies more than a year before the real end of the data. */
export const isInactive = ({ user: { lastActive } }: TrackRecord, { recentSince }: Dataset): boolean =>
  !!lastActive && !!recentSince && millisOf(lastActive) < millisOf(recentSince);
