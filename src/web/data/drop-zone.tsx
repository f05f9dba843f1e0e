import { useEffect, useId, useState } from 'preact/hooks';
import { count } from '../text/numbers';
import { droppedFiles, namedFiles } from './dropped-files';
import { megabytes, type UploadSession } from './session';
import type { UploadPolicy } from './types';

/**
 * Accepts files that are dropped anywhere on the page, because the browser would
 * navigate to a file that missed the zone.
 */
export function DropZone({ session, limits }: { session: UploadSession; limits: UploadPolicy['limits'] }) {
  const id = useId();
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover');
      if (event.type !== 'drop') return;
      droppedFiles(event.dataTransfer).then(
        (files) => session.add(files),
        (error: Error) => session.fail(error),
      );
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, onDrag, { signal: listening.signal });
    return () => listening.abort();
  }, [session]);

  const pick = (input: HTMLInputElement) => {
    if (input.files?.length) session.add(namedFiles(input.files));
    // Clearing the input lets the user pick the same file again after correcting it.
    input.value = '';
  };
  return (
    <div class={isOver ? 'state drop-zone over' : 'state drop-zone'}>
      <strong>Drop files, a folder or a zip here</strong>
      <p id={`${id}-limit`}>
        CSV, Excel, JSON or Parquet. Up to {megabytes(limits.bytes)} in all, unpacked, in up to{' '}
        {count(limits.files)} files.
      </p>
      <input
        id={id}
        class="visually-hidden"
        type="file"
        multiple
        aria-describedby={`${id}-limit`}
        onChange={(event) => pick(event.currentTarget)}
      />
      <label class={session.state.names.length > 0 ? 'button' : 'button primary'} for={id}>
        Choose files
      </label>
    </div>
  );
}
