import { totalsOf } from '../../analysis/totals';
import { ProxiError } from '../../model/errors';
import { unlessAborted } from '../../runtime/abort';
import { OneAtATime } from '../../runtime/turns';
import { appendRows, type RowsToAppend } from '../../store/append/append-folder';
import { MemoryStore } from '../../store/memory/memory-store';
import { type DatasetHead, type Snapshot, versionKey, type VersionName } from '../../store/snapshot';
import type { Store } from '../../store/store';
import type { UploadPaths } from './folder';
import { noticesOf } from './notices';
import { currencyOf, onlyProblems, type Reading, type ReadRequest } from './read-upload';
import { readInChildProcess, type ReaderOptions } from './reader-process';

/** For an append, `over` names the version of the stored dataset whose settings were used to read the files. */
type VersionedReading = Reading & { over?: VersionName };

/**
 * Reads a server's uploads one at a time, because reading takes much memory. It keeps the data that it read last,
 * so that the import after a check need not read the files again.
 */
export class Readings {
  private readonly queue = new OneAtATime();
  private last?: { paths: UploadPaths; reading: VersionedReading };

  constructor(private readonly store: Store) {}

  read(order: ReadRequest, options: ReaderOptions): Promise<VersionedReading> {
    let started: Promise<VersionedReading> | undefined;
    options.progress('Waiting for another upload', 0, 0);
    const turn = this.queue.run(async () => {
      options.signal.throwIfAborted();
      options.progress('Opening the files', 0, 0);
      this.last = undefined;
      started = order.append ? this.readToAppend(order, options) : readInChildProcess(order, options);
      const reading = await started;
      options.signal.throwIfAborted();
      this.last = { paths: order.paths, reading };
      return reading;
    });
    // Cancelling rejects at once if the read is still queued. If the read has started, the rejection waits for the
    // child process to end, so that the upload's folder is safe to use again.
    return unlessAborted(turn, options.signal).finally(() => Promise.allSettled([started]));
  }

  /** Returns the data of an upload's last check, if that is still in memory and still fits the stored dataset. */
  keptFor(paths: UploadPaths, stored: DatasetHead | null): Reading | undefined {
    const reading = this.last?.paths === paths ? this.last.reading : undefined;
    const isStale = reading?.over && versionKey(reading.over) !== (stored && versionKey(stored));
    return isStale ? undefined : reading;
  }

  forget(paths: UploadPaths): void {
    if (this.last?.paths === paths) this.last = undefined;
  }

  private async readToAppend(order: ReadRequest, options: ReaderOptions): Promise<VersionedReading> {
    const before = await this.store.current();
    const { stamp, version, changeId, settings, user, action } = before;
    const stored = { settings, ids: { user: user.ids, action: action.ids } };
    const { findings, rows } = await readInChildProcess({ ...order, stored }, options);
    if (!rows || order.isImport) return { findings, rows, over: { stamp, version, changeId } };
    try {
      const { snapshot, isChanged } = await dryRun(before, rows, options);
      const outcome = { totals: totalsOf(snapshot), totalsBefore: totalsOf(before), isChanged };
      return {
        findings: { ...findings, ...outcome, currency: currencyOf(snapshot) },
        rows,
        over: { stamp, version, changeId },
      };
    } catch (error) {
      if (!(error instanceof ProxiError) || options.signal.aborted) throw error;
      return { findings: onlyProblems(noticesOf(error.message, order.paths)) };
    }
  }
}

async function dryRun(before: Snapshot, rows: RowsToAppend, { signal, progress }: ReaderOptions) {
  const copy = new MemoryStore();
  await copy.replace(before);
  return appendRows(copy, rows, {
    signal,
    progress: (_stage, done, total) => progress('Comparing with the stored dataset', done, total),
  });
}
