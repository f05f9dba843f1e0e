import { useEffect, useState } from 'preact/hooks';
import type { Dataset } from '../client/dataset';
import { keepInStep, useSessionState } from './live-session';
import './dataset-news.css';

interface DatasetNewsProps {
  dataset: Dataset;
  /** This loads the dataset's facts again, which makes the view ask all its questions again. */
  reload: () => void;
  view?: string;
}

/**
 * Keeps every view true to the stored dataset. An import shows at once. A smaller change waits for a click, because a
 * server that is fed all day would otherwise redraw the view under the reader's hands.
 */
export function DatasetNews({ dataset, reload, view }: DatasetNewsProps) {
  const { policy, step } = useSessionState();
  const { stored, importing } = policy ?? {};
  const [isNewImport, setNewImport] = useState(false);
  const [versionAsked, setVersionAsked] = useState<string>();
  const isBehind = stored !== undefined && ![dataset.version, versionAsked].includes(stored.version);
  const catchUp = () => {
    setVersionAsked(stored?.version);
    reload();
  };

  useEffect(keepInStep, []);
  useEffect(() => {
    if (!isBehind) return;
    catchUp();
    // "Your data" reports this tab's own import itself.
    setNewImport(view !== 'data' || (step !== 'importing' && step !== 'imported'));
  }, [stored?.stamp, stored?.lastImport]);
  useEffect(() => () => setNewImport(false), [view]);

  const news = () => {
    if (importing && view !== 'data')
      return `Files are being imported. This page shows "${dataset.name}" as it was until the import has ended.`;
    if (isBehind && view !== 'data')
      return (
        <>
          The data has changed since this view was opened.{' '}
          <button class="button small" onClick={catchUp}>
            Show the new data
          </button>
        </>
      );
    return isNewImport && `New data was imported. This page now shows "${stored?.name}".`;
  };
  const shown = news();
  return (
    <div aria-live="polite">
      {shown && (
        <p class="page-width dataset-news">
          <span>{shown}</span>
        </p>
      )}
    </div>
  );
}
