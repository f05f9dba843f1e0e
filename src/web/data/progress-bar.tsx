import type { Progress } from './types';

export function ProgressBar({ progress, onCancel }: { progress: Progress; onCancel?: () => void }) {
  const { stage, done, total } = progress;
  return (
    <div class="upload-progress">
      <p role="status">{stage}…</p>
      {total > 0 ? (
        <progress key="known" aria-label={stage} value={done} max={total} />
      ) : (
        <progress key="unknown" aria-label={stage} />
      )}
      {onCancel && (
        // The button may appear under the pointer between the two clicks of a double click that started the work.
        <button class="button small" onClick={({ detail }) => detail < 2 && onCancel()}>
          Cancel
        </button>
      )}
    </div>
  );
}
