// This is the entry point of the child process that reads one upload. An unexpected error ends the process,
// and the server takes the cause from stderr.
import type { FolderPreview } from '../../input/preview/preview-folder';
import type { Progress } from '../../model/progress';
import type { AddedSettings } from '../../store/changes/change';
import type { DatasetContents, DatasetHead } from '../../store/snapshot';
import { type Piece, piecesOf } from '../../store/work/pieces';
import { type CheckResult, type ReadRequest, readUpload } from './read-upload';

export type ReaderMessage =
  | { progress: Parameters<Progress> }
  | { preview: FolderPreview }
  | { piece: Piece }
  | { findings: CheckResult; head?: DatasetHead; added?: AddedSettings };

const PROGRESS_EVERY_MS = 100;

const send = (message: ReaderMessage) => new Promise((resolve) => process.send?.(message, resolve));

async function read(order: ReadRequest): Promise<unknown> {
  let reportedAt = -Infinity;
  const { findings, snapshot, rows } = await readUpload(order, {
    onPreview: (preview) => void send({ preview }),
    progress(stage, done, total) {
      if (done < total && performance.now() - reportedAt < PROGRESS_EVERY_MS) return;
      reportedAt = performance.now();
      void send({ progress: done < total ? [stage, done, total] : ['Linking the events', 0, 0] });
    },
  });
  if (rows) {
    for (const piece of piecesOf(rows.tables)) await send({ piece });
    return send({ findings, added: rows.added });
  }
  if (!snapshot) return send({ findings });
  const { user, action, projection, follows, followups, stamp, version, source, settings, followCount } =
    snapshot;
  const contents: DatasetContents = { user, action, projection, follows, followups };
  for (const piece of piecesOf(contents)) await send({ piece });
  return send({ findings, head: { stamp, version, source, settings, followCount } });
}

process.once('message', (order: ReadRequest) => void read(order));
process.once('disconnect', () => process.exit());
