import { PAGE_SIZE, type Pages } from '../client/use-paged-query';
import { count } from '../text/numbers';
import './pager.css';

interface PagerProps {
  pages: Pages;
  list: { totalCount: number; pageInfo: { endCursor: string | null } };
}

export function Pager({ pages: { cursors, setCursors }, list: { totalCount, pageInfo } }: PagerProps) {
  if (totalCount <= PAGE_SIZE) return null;
  const before = cursors.length * PAGE_SIZE;
  const last = Math.min(totalCount, before + PAGE_SIZE);
  const next = last < totalCount ? pageInfo.endCursor : null;
  // Until the next page arrives, `endCursor` still belongs to the old page, so a
  // second click must not add that cursor again.
  const forward = () => next && !cursors.includes(next) && setCursors([...cursors, next]);
  // The buttons use aria-disabled, because a disabled button would lose the
  // keyboard focus on the first or the last page.
  return (
    <div class="pager">
      <span class="note" role="status">
        {count(before + 1)}–{count(last)} of {count(totalCount)}
      </span>
      <button
        class="button small"
        aria-disabled={before === 0}
        onClick={() => setCursors(cursors.slice(0, -1))}
      >
        Previous
      </button>
      <button class="button small" aria-disabled={!next} onClick={forward}>
        Next
      </button>
    </div>
  );
}
