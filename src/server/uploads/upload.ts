import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import { totalsOf } from '../../analysis/totals';
import type { FolderPreview } from '../../input/preview/preview-folder';
import { badInput, ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { unlessAborted } from '../../runtime/abort';
import { OneAtATime } from '../../runtime/turns';
import { appendRows } from '../../store/append/append-folder';
import { changedMeanwhile } from '../../store/check-unchanged';
import type { DatasetHead, Snapshot } from '../../store/snapshot';
import type { ReplaceOptions, Store } from '../../store/store';
import { type Failure, toFailure } from '../failures';
import { type Choices, UploadChoices } from './choices';
import { remove, type UploadPaths } from './folder';
import type { UploadLimits } from './limits';
import { safeName } from './names';
import type { CheckResult, Reading } from './read-upload';
import type { ReaderOptions } from './reader-process';
import type { Readings } from './readings';
import { type FilePart, UploadedFiles } from './uploaded-files';

export interface UploadStatus {
  step: 'open' | 'checking' | 'checked' | 'importing' | 'imported';
  /** A `total` of 0 means that the amount of work is unknown. */
  progress?: { stage: string; done: number; total: number };
  preview?: FolderPreview;
  findings?: CheckResult;
  /** This is the name of the dataset that the import creates or adds to. */
  datasetName?: string;
  /** The import has reached its last step, which cannot be cancelled. */
  isCommitting?: boolean;
  /** This says why the last check or import did not finish. */
  failure?: Failure;
}

export interface UploadContext {
  store: Store;
  limits: UploadLimits;
  log: Logger;
  readings: Readings;
  onImported(snapshot: Snapshot): void;
}

/**
 * An upload holds one person's files until they are imported. Checks and imports continue in the background
 * after their request is answered.
 */
export class Upload {
  private state: UploadStatus = { step: 'open' };
  private readonly choices = new UploadChoices();
  /**
   * If the files were last checked for an append, this is the import id (`stamp`) of the dataset that they were checked
   * against.
   */
  private checkedStamp?: string;
  private job = new AbortController();
  private readonly discarded = new AbortController();
  private readonly files: UploadedFiles;
  /** Every operation on the upload's folder goes through this queue. */
  private readonly work = new OneAtATime();

  constructor(
    readonly paths: UploadPaths,
    private readonly context: UploadContext,
  ) {
    this.files = new UploadedFiles(paths, context.limits, this.signal);
  }

  get signal(): AbortSignal {
    return this.discarded.signal;
  }

  get status() {
    const { skipBadRows = false, append = false } = this.choices.current;
    return { ...this.state, names: this.files.names, skipBadRows, append };
  }

  add(part: FilePart): Promise<void> {
    return this.changeFiles(async () => this.choices.onAdded(await this.files.receive(part)));
  }

  remove(name: string): Promise<void> {
    return this.changeFiles(async () => {
      await this.files.remove(name);
      this.choices.onRemoved(safeName(name));
    });
  }

  check(given: Choices): void {
    this.begin({ step: 'checking' }, async (state, signal, progress) => {
      const onPreview = (preview: FolderPreview) => {
        if (signal.aborted) return;
        state.preview = preview;
        this.choices.onPreview(preview);
      };
      const { findings, over } = await this.read(false, { signal, progress, onPreview });
      this.checkedStamp = over?.stamp;
      Object.assign(state, { step: 'checked', findings });
    });
    // The user's choices are saved after `begin`, which throws if no check may start now. They still apply to this
    // check, because its work starts asynchronously.
    this.choices.choose(given);
  }

  /** Stores the files as they were last checked. `stored` is the dataset that they replace or add to. */
  import(datasetName: string, append: boolean, stored: DatasetHead | null): void {
    const { preview, findings } = this.state;
    if (!findings?.totals) throw badInput('Only files that have passed a check can be imported.');
    if (append !== this.status.append)
      throw badInput(
        `The files were not checked for this kind of import. Check them with "append": ${append}.`,
      );
    if (append && stored?.stamp !== this.checkedStamp) throw changedMeanwhile();
    this.begin({ step: 'importing', preview, findings, datasetName }, async (state, signal, progress) => {
      const { readings, log } = this.context;
      const reading = readings.keptFor(this.paths, stored) ?? (await this.read(true, { signal, progress }));
      const storing = this.store(reading, datasetName, {
        signal,
        onlyOver: stored,
        whileServing: true,
        progress: (stage, done, total) =>
          done < total ? progress(stage, done, total) : progress('Storing the dataset', 0, 0),
        beforeCommit() {
          signal.throwIfAborted();
          state.isCommitting = true;
        },
      });
      // On a cancel, the upload stops waiting for the store at once. That is safe because `beforeCommit` then throws,
      // so the store cannot commit.
      const snapshot = await unlessAborted(storing, signal);
      if (!snapshot) return void Object.assign(state, { step: 'checked', findings: reading.findings });
      // An append with no new rows never reaches `beforeCommit`, so the import is marked here too as past cancelling.
      state.isCommitting = true;
      readings.forget(this.paths);
      this.context.onImported(snapshot);
      log.info(
        { dataset: datasetName, [append ? 'addedTo' : 'replaced']: stored?.settings.name },
        'upload imported',
      );
      await remove(this.paths.root).catch((error: unknown) => toFailure(error, log));
      const outcome = { ...findings, totals: totalsOf(snapshot) };
      Object.assign(state, { step: 'imported', preview: undefined, findings: outcome });
    });
  }

  /** Stops a running check or import, and drops a file that has arrived only in part. Whole files stay. */
  cancel(): Promise<void> {
    this.refuseWhileCommitting();
    if (this.state.step === 'imported') throw badInput('This upload is already imported.');
    const work = this.state.step === 'importing' ? 'import' : 'check';
    this.job.abort(
      new ProxiError('CANCELLED', `The ${work} was cancelled, and the stored data is as it was.`),
    );
    return this.work.run(() => this.files.dropPartialFile());
  }

  refuseWhileCommitting(): void {
    if (this.state.isCommitting)
      throw new ProxiError('BUSY', 'The dataset is being stored, which cannot be stopped.');
  }

  /** Cancels any running check or import, and removes the files. */
  discard(): Promise<void> {
    const reason = new ProxiError('CANCELLED', 'The upload was discarded.');
    this.discarded.abort(reason);
    this.job.abort(reason);
    this.context.readings.forget(this.paths);
    return this.work.run(() => remove(this.paths.root));
  }

  private read(isImport: boolean, options: Omit<ReaderOptions, 'limits'>) {
    const { readings, limits } = this.context;
    const { current, seen, removed } = this.choices;
    const order = { ...current, paths: this.paths, seen, removed, isImport };
    return readings.read(order, { ...options, limits });
  }

  /** Returns the dataset that is stored afterwards, or nothing if the files could not be read. */
  private async store({ snapshot, rows }: Reading, name: string, options: ReplaceOptions) {
    const { store } = this.context;
    options.progress?.('Storing the dataset', 0, 0);
    if (rows) return (await appendRows(store, rows, options)).snapshot;
    if (!snapshot) return undefined;
    // An import that is retried may give the same data another name, so each attempt gets a new import id (`stamp`).
    const named = { ...snapshot, stamp: randomUUID(), settings: { ...snapshot.settings, name } };
    await store.replace(named, options);
    return named;
  }

  private changeFiles(change: () => Promise<void>): Promise<void> {
    this.enter({ step: 'open' });
    this.context.readings.forget(this.paths);
    return this.work.run(() => {
      this.signal.throwIfAborted();
      return change();
    });
  }

  private enter(state: UploadStatus): AbortSignal {
    if (this.state.step === 'importing' || this.state.step === 'imported')
      throw badInput(`This upload is ${this.state.step === 'imported' ? 'already' : 'being'} imported.`);
    this.job.abort(new ProxiError('CANCELLED', 'The files or the choices have changed.'));
    this.state = state;
    return (this.job = new AbortController()).signal;
  }

  private begin(
    state: UploadStatus,
    job: (state: UploadStatus, signal: AbortSignal, progress: Progress) => Promise<void>,
  ) {
    const signal = this.enter(state);
    const progress: Progress = (stage, done, total) => {
      if (!signal.aborted) state.progress = { stage, done, total };
    };
    void this.work
      .run(() => job(state, signal, progress))
      .catch((error: unknown) =>
        Object.assign(state, { step: 'checked', failure: toFailure(error, this.context.log) }),
      )
      .finally(() => Object.assign(state, { progress: undefined, isCommitting: undefined }));
  }
}
