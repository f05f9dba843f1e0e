import { ask } from '../client/request';
import { saveFile } from '../client/save-file';
import type { CampaignRoute, InfluencerRoute, ReadoutRoute } from '../routing/route';
import { userMessage } from '../text/errors';
import { useDownload } from '../ui/use-download';
import './report.css';

async function loadWriter() {
  // Chromium never retries a module that failed to load, so a query first checks that the server can be reached.
  await ask({ query: '{ __typename }', variables: {} });
  return import('./write-report').catch((cause: unknown) => {
    throw new Error('A part of the page did not load. Reload the page, and try again.', { cause });
  });
}

export function SaveReport({ route }: { route: InfluencerRoute | CampaignRoute | ReadoutRoute }) {
  const { isBusy, failure, start } = useDownload(async () => {
    const { name, html } = await (await loadWriter()).writeReport(route);
    saveFile(name, new Blob([html], { type: 'text/html' }));
  });
  return (
    <>
      <button class="button primary" aria-busy={isBusy} onClick={start}>
        {isBusy ? 'Writing the report…' : 'Save a report'}
      </button>
      {failure && (
        <span class="note" role="alert">
          The report was not saved. {userMessage(failure)}
        </span>
      )}
    </>
  );
}
