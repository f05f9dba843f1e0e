import { useState } from 'preact/hooks';
import { download, type Feed, feedUrl } from '../client/feeds';
import type { Request } from '../client/request';
import { explorerAddress } from '../explorer/link';

export const ExplorerLink = ({ request }: { request: Request }) => (
  <a class="button small quiet" href={explorerAddress(request)} title="Open this query in the explorer">
    Open in explorer
  </a>
);

/** Its address is the feed's, so "Copy link" gives what a BI tool needs. */
export function CsvLink({ feed, label = 'Download CSV' }: { feed: Feed; label?: string }) {
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState('');
  const start = (click: MouseEvent) => {
    click.preventDefault();
    if (isBusy) return;
    setBusy(true);
    setFailure('');
    download(feed)
      .catch((error: Error) => setFailure(error.message))
      .finally(() => setBusy(false));
  };
  return (
    <>
      <a class="button small quiet" href={feedUrl(feed)} download onClick={start}>
        {isBusy ? 'Downloading…' : label}
      </a>
      {failure && (
        <span class="note" role="alert">
          The download failed ({failure.trim()}). Try again.
        </span>
      )}
    </>
  );
}
