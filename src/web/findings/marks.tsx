import { useDataset } from '../client/dataset';
import { VERDICT_NAMES } from '../routing/route';
import { day } from '../text/times';
import { hasLeft, isSupported, type Standing, verdictOf } from './standing';
import './marks.css';

export function VerdictMark({ standing }: { standing: Standing }) {
  const verdict = verdictOf(standing);
  const kind = isSupported(standing) ? 'supported' : verdict === 'WITHIN_CHANCE' ? 'tested' : 'untested';
  return <span class={`verdict ${kind}`}>{VERDICT_NAMES[verdict]}</span>;
}

export function LastActive({ standing }: { standing: Standing }) {
  const { lastActive } = standing.user;
  const isGone = hasLeft(standing, useDataset());
  if (!lastActive) return <span class="muted">never</span>;
  return (
    <time
      dateTime={lastActive}
      class={isGone ? 'gone' : undefined}
      title={isGone ? 'Not active in the data’s last year' : undefined}
    >
      {day(lastActive)}
    </time>
  );
}

/** Shows the verdict and the last activity under a user's name, on screens that are too narrow for their columns. */
export const NarrowMarks = ({ standing }: { standing: Standing }) => (
  <span class="under-name narrow-only">
    <VerdictMark standing={standing} />{' '}
    <span class="unbroken">
      last active <LastActive standing={standing} />
    </span>
  </span>
);
