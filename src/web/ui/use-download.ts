import { useState } from 'preact/hooks';
import type { RequestError } from '../client/request';

/** Runs one download at a time, and keeps the error if the latest download failed. */
export function useDownload(download: () => Promise<void>) {
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState<RequestError>();
  const start = (click: MouseEvent) => {
    click.preventDefault();
    if (isBusy) return;
    setBusy(true);
    setFailure(undefined);
    download()
      .catch(setFailure)
      .finally(() => setBusy(false));
  };
  return { isBusy, failure, start };
}
