import type { FileHandle } from 'node:fs/promises';
import { adoptBlock, REPEAT_BYTES } from '../../cascades/blocks';
import { eventCount, propagationCount } from '../../cascades/projection';
import { sum } from '../../model/numbers';
import { giveWay } from '../../runtime/turns';
import { type DatasetContents, type DatasetHead, type Snapshot, snapshotOf } from '../snapshot';
import { Assembly, type Piece, piecesOf } from '../work/pieces';
import { buildId } from './build-id';
import { readFrames, writeFrames } from './frames';
import { withoutUnusedValues } from './unused-values';

/** The label is the header of the dataset's copy on disk, and can be read without loading the rest of the file. */
export interface CopyLabel {
  build: string;
  head: DatasetHead;
  removedUsers: number;
}

/** Counts the users removed since the import. Keys are never reused, so each removal leaves an unused key. */
export const removedUsersOf = ({ user }: Snapshot): number => user.ids.length - user.order.length;

/** Estimates the size of the file. The estimate is too high unless the dataset has long texts. */
export const bytesNeededFor = ({ user, action, projection, followCount }: Snapshot): number =>
  200 * (user.ids.length + action.ids.length) +
  24 * eventCount(projection) +
  sum(
    projection.map(
      ({ value, repeats }) => (value?.byteLength ?? 0) + REPEAT_BYTES * (repeats?.time.length ?? 0),
    ),
  ) +
  4 * propagationCount(projection) +
  12 * followCount;

export async function writeCopyFile(
  file: FileHandle,
  snapshot: Snapshot,
  onShare: (share: number) => void,
): Promise<void> {
  const { stamp, version, changeId, source, settings, followCount, projection, follows, followups } =
    snapshot;
  const label: CopyLabel = {
    build: buildId(),
    head: { stamp, version, changeId, source, settings, followCount },
    removedUsers: removedUsersOf(snapshot),
  };
  const [user, action] = [
    await withoutUnusedValues(snapshot.user),
    await withoutUnusedValues(snapshot.action),
  ];
  const contents: DatasetContents = { user, action, follows, followups, projection };
  function* frames() {
    // The label is JSON, so that any version of Node can read it and see that another build wrote the file.
    yield JSON.stringify(label);
    for (const piece of piecesOf(contents)) {
      const [part, block] = 'path' in piece ? piece.path : [];
      if (part === 'projection') onShare(Number(block ?? 0) / projection.length);
      yield piece;
    }
  }
  await writeFrames(file, frames());
}

/** Parses a label, and returns null if another build wrote it. */
function labelIn(text: unknown): CopyLabel | null {
  const label = JSON.parse(text as string) as CopyLabel;
  return label.build === buildId() ? label : null;
}

export function readCopyLabel(path: string): CopyLabel | null {
  const [first] = readFrames(path);
  return labelIn(first.value);
}

export async function readCopyFile(path: string, onShare: (share: number) => void): Promise<Snapshot | null> {
  const assembly = new Assembly();
  let label: CopyLabel | null = null;
  for (const { value, shareRead } of readFrames(path)) {
    if (label) assembly.add(value as Piece);
    else label = labelIn(value);
    if (!label) break;
    onShare(shareRead);
    await giveWay();
  }
  const contents = assembly.whole as DatasetContents;
  return label && snapshotOf(label.head, { ...contents, projection: contents.projection.map(adoptBlock) });
}
