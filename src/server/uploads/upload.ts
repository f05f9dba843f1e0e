import type { Logger } from 'pino';
import { TABLE_NAMES } from '../../input/find-files';
import type { FolderPreview } from '../../input/preview/preview-folder';
import { badInput, ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { unlessAborted } from '../../runtime/abort';
import { OneAtATime } from '../../runtime/turns';
import type { Snapshot } from '../../store/snapshot';
import { type Failure, toFailure } from '../failures';
import { remove, type UploadPaths } from './folder';
import type { UploadLimits } from './limits';
import { SETTINGS_NAME } from './names';
import type { Choices } from './notices';
import type { Findings } from './read-upload';
import { readInChildProcess } from './reader-process';
import { type FilePart, UploadedFiles } from './uploaded-files';

export interface UploadStatus {
  step: 'open' | 'checking' | 'checked' | 'importing' | 'imported';
  /** A `total` of 0 means that the amount of work is unknown. */
  progress?: { stage: string; done: number; total: number };
  preview?: FolderPreview;
  findings?: Findings;
  /** This says why the last check or import did not finish. */
  failure?: Failure;
}

export interface UploadContext {
  limits: UploadLimits;
  log: Logger;
  /** Reading takes much memory, so a server reads one upload at a time. */
  readings: OneAtATime;
}

/**
 * An upload holds one person's files until they are imported. Checks and imports continue in the background
 * after their request is answered.
 */
export class Upload {
  private state: UploadStatus = { step: 'open' };
  private choices: Choices = {};
  private seen: string[] = [];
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
    return { ...this.state, names: this.files.names, skipBadRows: this.choices.skipBadRows ?? false };
  }

  add(part: FilePart): Promise<void> {
    return this.changeFiles(async () => {
      if ((await this.files.receive(part)).includes(SETTINGS_NAME)) [this.choices, this.seen] = [{}, []];
    });
  }

  remove(name: string): Promise<void> {
    return this.changeFiles(async () => {
      await this.files.remove(name);
      if (name === SETTINGS_NAME) [this.choices, this.seen] = [{}, []];
      this.seen = this.seen.filter((other) => other !== name);
      const tables = this.choices.settings?.files ?? {};
      for (const table of TABLE_NAMES) {
        const named = [tables[table]?.file ?? []].flat();
        const file = named.filter((other) => other !== name);
        if (file.length < named.length)
          tables[table] = file.length > 0 ? { ...tables[table], file } : { file };
      }
    });
  }

  /** Starts a check. A choice that `given` omits keeps the value that was chosen or proposed before. */
  check(given: Choices): void {
    this.choices = { ...this.choices, ...given };
    this.begin({ step: 'checking' }, async (state, signal, progress) => {
      const onPreview = (preview: FolderPreview) => {
        if (signal.aborted) return;
        state.preview = preview;
        this.choices = { ...this.choices, settings: preview.settings };
        this.seen = preview.files.map(({ name }) => name);
      };
      const { findings } = await this.read(this.choices, false, { signal, progress, onPreview });
      Object.assign(state, { step: 'checked', findings });
    });
  }

  /** Reads the files as they were last checked, and hands the dataset to `store`. */
  import(name: string, store: (snapshot: Snapshot, progress: Progress) => Promise<void>): void {
    const { settings, skipBadRows } = this.choices;
    const { preview, findings: checked } = this.state;
    if (!settings || !checked?.totals) throw badInput('Only files that have passed a check can be imported.');
    this.begin({ step: 'importing', preview, findings: checked }, async (state, signal, progress) => {
      const choices = { settings: { ...settings, name }, skipBadRows };
      const { findings, snapshot } = await this.read(choices, true, { signal, progress });
      if (!snapshot) return void Object.assign(state, { step: 'checked', findings });
      await unlessAborted(store(snapshot, progress), signal);
      await remove(this.paths.root).catch((error: unknown) => toFailure(error, this.context.log));
      Object.assign(state, { step: 'imported', preview: undefined });
    });
  }

  /** Cancels any running check or import, and removes the files. */
  discard(): Promise<void> {
    const reason = new ProxiError('CANCELLED', 'The upload was discarded.');
    this.discarded.abort(reason);
    this.job.abort(reason);
    return this.work.run(() => remove(this.paths.root));
  }

  private read(
    choices: Choices,
    isImport: boolean,
    options: Omit<Parameters<typeof readInChildProcess>[1], 'limits'>,
  ) {
    const { readings, limits } = this.context;
    const order = { ...choices, paths: this.paths, seen: this.seen, isImport };
    let reading: ReturnType<typeof readInChildProcess> | undefined;
    options.progress('Waiting for another upload', 0, 0);
    const turn = readings.run(() => {
      options.progress('Opening the files', 0, 0);
      return (reading = readInChildProcess(order, { ...options, limits }));
    });
    // A cancelled read does not wait for its turn in the queue. If it has started, its process must end
    // before the folder is used again.
    return unlessAborted(turn, options.signal).finally(() => Promise.allSettled([reading]));
  }

  private changeFiles(change: () => Promise<void>): Promise<void> {
    this.enter({ step: 'open' });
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
    const progress: Progress = (stage, done, total) => (state.progress = { stage, done, total });
    void this.work
      .run(() => job(state, signal, progress))
      .catch((error: unknown) =>
        Object.assign(state, { step: 'checked', failure: toFailure(error, this.context.log) }),
      )
      .finally(() => delete state.progress);
  }
}
