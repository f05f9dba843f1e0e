import { PAGE_SIZE, type Pages } from '../client/use-paged-query';
import { count } from '../text/numbers';
import './pager.css';

interface PagerProps {
  pages: Pages;
  list: { totalCount: number; pageInfo: { endCursor: string | null } };
}

export function Pager({ pages: { cursors, turnTo }, list: { totalCount, pageInfo } }: PagerProps) {
  if (totalCount <= PAGE_SIZE) return null;
  const before = cursors.length * PAGE_SIZE;
  const last = Math.min(totalCount, before + PAGE_SIZE);
  const next = last < totalCount ? pageInfo.endCursor : null;
  // Until the next page has come, this page's cursor is still the one on offer.
  const forward = () => next && !cursors.includes(next) && turnTo([...cursors, next]);
  // Not `disabled`, which would drop the keyboard's focus on reaching either end.
  return (
    <div class="pager">
      <span class="note" role="status">
        {count(before + 1)}–{count(last)} of {count(totalCount)}
      </span>
      <button class="button small" aria-disabled={before === 0} onClick={() => turnTo(cursors.slice(0, -1))}>
        Previous
      </button>
      <button class="button small" aria-disabled={!next} onClick={forward}>
        Next
      </button>
    </div>
  );
}
