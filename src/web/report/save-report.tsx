import { saveFile } from '../client/save-file';
import type { CampaignRoute, InfluencerRoute } from '../routing/route';
import { userMessage } from '../text/errors';
import { useDownload } from '../ui/use-download';
import './report.css';

export function SaveReport({ route }: { route: InfluencerRoute | CampaignRoute }) {
  const { isBusy, failure, start } = useDownload(async () => {
    const { name, html } = await (await import('./write-report')).writeReport(route);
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
