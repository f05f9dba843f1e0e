import type { ComponentChildren } from 'preact';
import { type Dataset, useDataset } from '../client/dataset';
import type { Answer } from '../client/use-answer';
import { Link } from '../routing/navigation';
import { EVERYTHING, isNarrowed, type Route, type Scope, toOverview } from '../routing/route';
import { userMessage } from '../text/errors';
import { day, millisOf } from '../text/times';
import './states.css';

const CORRECT_IT = 'Change the scope or the settings, or start again.';
const WAIT = 'Wait a moment, then try again.';
const ADVICE: Record<string, string | undefined> = {
  UNREACHABLE: 'Check that Proxi is still running and that you are online.',
  PROXY_REFUSED: "Have whoever runs Proxi check the proxy's settings.",
  BAD_USER_INPUT: CORRECT_IT,
  UNKNOWN_ID: CORRECT_IT,
  UNKNOWN_FEATURE: CORRECT_IT,
  UNKNOWN_ATTRIBUTE: CORRECT_IT,
  STALE_CURSOR: 'Try again to read the list from its start.',
  SEARCH_TOO_LARGE: 'Choose the Best algorithm, or fewer features per row.',
  LIMIT_EXCEEDED: 'Ask for fewer rows, or have whoever runs Proxi raise the limit.',
  DEADLINE_EXCEEDED: 'Narrow the scope, or ask for fewer rows.',
  BUSY: WAIT,
  STORE_UNAVAILABLE: WAIT,
};

export const StartAgain = () => (
  <Link class="button" to={toOverview({ scope: EVERYTHING })}>
    Start again from the overview
  </Link>
);

/**
 * Shows a failed request's error with advice and a way to recover. It renders nothing if the request has not failed.
 */
export function ErrorMessage({ answer: { error, retry } }: { answer: Answer<unknown> }) {
  if (!error) return null;
  const advice = ADVICE[error.code] ?? 'If it happens again, tell whoever runs Proxi.';
  return (
    <div class="state problem" role="alert">
      <strong>{userMessage(error)}</strong>
      <p>{advice}</p>
      {advice === CORRECT_IT ? (
        <StartAgain />
      ) : (
        <button class="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}

interface LoadedProps<Data> {
  answer: Answer<Data>;
  /** This text appears beside the spinner while the answer loads. */
  loadingText: string;
  children: (data: Data) => ComponentChildren;
}

export function Loaded<Data>({ answer, loadingText, children }: LoadedProps<Data>) {
  if (answer.error) return <ErrorMessage answer={answer} />;
  return (
    <div class="loaded" aria-busy={answer.isLoading}>
      {answer.shown && <div class="stack">{children(answer.shown)}</div>}
      {answer.isLoading && (
        <p class="loading" role="status">
          {loadingText}…
        </p>
      )}
    </div>
  );
}

export const Empty = ({ title, children }: { title: string; children: ComponentChildren }) => (
  <div class="state">
    <strong>{title}</strong>
    {children}
  </div>
);

function whyScopeIsEmpty({ from, until }: Scope, { firstTime, lastTime }: Dataset): string {
  if (from && lastTime && millisOf(from) > millisOf(lastTime))
    return `The data ends on ${day(lastTime)}, before this period starts.`;
  if (until && firstTime && millisOf(until) <= millisOf(firstTime))
    return `The data starts on ${day(firstTime)}, after this period ends.`;
  return 'A followup must meet every condition of the scope at once. Take one away, or clear them all.';
}

/**
 * Explains a view that has no followups. A narrowed scope is the usual cause, and
 * `otherwise` is shown when the scope is not narrowed.
 */
export function NoFollowups({ route, otherwise }: { route: Route; otherwise: string }) {
  const dataset = useDataset();
  return isNarrowed(route.scope) ? (
    <Empty title="No followups in this scope">
      <p>{whyScopeIsEmpty(route.scope, dataset)}</p>
      <Link class="button" to={{ ...route, scope: EVERYTHING }}>
        Clear the scope
      </Link>
    </Empty>
  ) : (
    <Empty title="No followups">
      <p>{otherwise}</p>
    </Empty>
  );
}
