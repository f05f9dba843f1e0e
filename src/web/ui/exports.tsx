import { download, type Feed, feedUrl } from '../client/feeds';
import type { Request } from '../client/request';
import { explorerAddress } from '../explorer/link';
import { useDownload } from './use-download';

export const ExplorerLink = ({ request }: { request: Request }) => (
  <a class="button small quiet" href={explorerAddress(request)} title="Open this query in the explorer">
    Open in explorer
  </a>
);

/** The link's href is the feed's URL, so the browser's "Copy link" gives an address that a BI tool can use. */
export function CsvLink({ feed, label = 'Download CSV' }: { feed: Feed; label?: string }) {
  const { isBusy, failure, start } = useDownload(() => download(feed));
  return (
    <>
      <a class="button small quiet" href={feedUrl(feed)} download onClick={start}>
        {isBusy ? 'Downloading…' : label}
      </a>
      {failure && (
        <span class="note" role="alert">
          The download failed ({failure.message.trim()}). Try again.
        </span>
      )}
    </>
  );
}
