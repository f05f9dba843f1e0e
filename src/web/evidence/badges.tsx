import { useDataset } from '../client/dataset';
import { VERDICT_NAMES } from '../routing/route';
import { day } from '../text/times';
import { CautionBadges } from './cautions';
import { isInactive, isSupported, type TrackRecord, verdictOf } from './track-record';
import './badges.css';

/** Shows a verdict, and beside it every caution that qualifies the verdict. */
export function VerdictBadge({ record }: { record: TrackRecord }) {
  const verdict = verdictOf(record);
  const isTrusted = isSupported(record) && record.cautions.length === 0;
  const kind = isTrusted ? 'supported' : verdict === 'TOO_LITTLE_DATA' ? 'untested' : 'tested';
  return (
    <span class="verdicts">
      <span class={`verdict ${kind}`}>{VERDICT_NAMES[verdict]}</span>
      <CautionBadges cautions={record.cautions} />
    </span>
  );
}

export function LastActive({ record }: { record: TrackRecord }) {
  const { lastActive } = record.user;
  const inactive = isInactive(record, useDataset());
  if (!lastActive) return <span class="muted">never</span>;
  return (
    <time
      dateTime={lastActive}
      class={inactive ? 'inactive' : undefined}
      title={inactive ? 'Not active in the data’s last year' : undefined}
    >
      {day(lastActive)}
    </time>
  );
}

/** Shows the verdict and the last activity under a user's name, on screens that are too narrow for their columns. */
export const CompactBadges = ({ record }: { record: TrackRecord }) => (
  <span class="under-name narrow-only">
    <VerdictBadge record={record} />{' '}
    <span class="nowrap">
      last active <LastActive record={record} />
    </span>
  </span>
);
