import { RequestError } from '../client/request';
import { count } from '../text/numbers';
import type { DroppedFile } from './dropped-files';
import type { Preview, Progress, Status, UploadPolicy } from './types';
import { UploadClient } from './upload-client';

const POLL_MS = 200;
const MAX_MISSED_POLLS = 10;

interface Chosen {
  preview: Preview;
  skipBadRows: boolean;
}

export interface SessionState extends Status {
  policy?: UploadPolicy;
  sending?: Progress;
  importedAs?: string;
  /** The list has one message for each refused file and each failed request. */
  errors: string[];
  /** The stack holds the choices as they were before each change. */
  undoStack: Chosen[];
}

const EMPTY: SessionState = { step: 'open', names: [], skipBadRows: false, errors: [], undoStack: [] };

export const megabytes = (bytes: number): string => `${count(bytes / 2 ** 20)} MB`;

/**
 * A session holds the state of this tab's upload. It sends one request at a time, and shows
 * only the answers to the user's latest action.
 */
export class UploadSession {
  readonly client = new UploadClient();
  state = EMPTY;
  private queue: Promise<void> = Promise.resolve();
  private latest = 0;
  private stopped = new AbortController();

  constructor(private readonly onChange: () => void) {}

  async loadPolicy(): Promise<void> {
    this.update({ policy: await this.client.policy() });
  }

  add(files: DroppedFile[]): void {
    const { signal } = this.stopped;
    const total = files.reduce((sum, { file }) => sum + file.size, 0);
    const sending = (name: string, done: number) => ({ stage: `Sending ${name}`, done, total });
    this.dispatch({ step: 'checking', sending: sending('the files', 0), undoStack: [] }, async () => {
      let before = 0;
      for (const { name, file } of files) {
        const max = this.state.policy?.limits.bytes ?? Infinity;
        try {
          if (file.size > max)
            throw new RequestError('LIMIT_EXCEEDED', `It is larger than the limit of ${megabytes(max)}.`);
          const { names } = await this.client.add(name, file, (bytes) => {
            signal.throwIfAborted();
            this.update({ sending: sending(name, before + bytes) });
          });
          signal.throwIfAborted();
          this.update({ names });
        } catch (error) {
          if (!(error instanceof RequestError) || error.code === 'UNKNOWN_ID') throw error;
          const errors = [
            ...this.state.errors,
            `${name} was not added. ${error.message.replace(`${name}: `, '')}`,
          ];
          this.update({ errors });
        }
        before += file.size;
      }
      this.update({ sending: undefined });
      return this.client.id === undefined
        ? { ...EMPTY, errors: this.state.errors }
        : this.client.post('/check', {});
    });
  }

  remove(name: string): void {
    const { preview } = this.state;
    const files = preview?.files.filter((file) => file.name !== name) ?? [];
    this.dispatch(
      { step: 'checking', preview: preview && { ...preview, files }, undoStack: [] },
      async () => {
        await this.client.remove(name);
        return this.client.post('/check', {});
      },
    );
  }

  choose(change: Partial<Chosen>): void {
    const { preview, skipBadRows, undoStack } = this.state;
    if (preview) this.check({ preview, skipBadRows, ...change }, [...undoStack, { preview, skipBadRows }]);
  }

  /** Repeats a check that did not finish. The check may have failed before the server sent any preview. */
  checkAgain(): void {
    const { preview, skipBadRows, undoStack } = this.state;
    if (preview) this.check({ preview, skipBadRows }, undoStack);
    else this.dispatch({ step: 'checking' }, () => this.client.post('/check', {}));
  }

  undo(): void {
    const { undoStack } = this.state;
    if (undoStack.length > 0) this.check(undoStack[undoStack.length - 1], undoStack.slice(0, -1));
  }

  import(name: string, typedName: string): void {
    const replaces = { version: this.state.policy?.stored.version, name: typedName };
    this.dispatch({ step: 'importing', importedAs: name.trim() }, () =>
      this.client.post('/import', { name, replaces }),
    );
  }

  /**
   * Removes the uploaded files from the server, unless they are being imported. A closing tab has no time to wait for
   * queued requests, so its request skips the queue.
   */
  startAgain({ isClosing = false } = {}): void {
    if (this.state.step === 'importing') return;
    this.stopped.abort();
    this.stopped = new AbortController();
    this.latest++;
    this.state = { ...EMPTY, policy: this.state.policy };
    this.onChange();
    const discarded = isClosing ? this.client.discard() : this.queue.then(() => this.client.discard());
    this.queue = discarded.catch((error: RequestError) => {
      if (error.code !== 'UNKNOWN_ID') this.fail(error);
    });
  }

  fail(error: Error): void {
    if (error instanceof RequestError && error.code === 'UNKNOWN_ID') {
      this.client.id = undefined;
      this.state = { ...EMPTY, policy: this.state.policy };
    }
    this.update({ errors: [...this.state.errors, error.message] });
  }

  private check({ preview, skipBadRows }: Chosen, undoStack: Chosen[]): void {
    this.dispatch({ step: 'checking', preview, skipBadRows, undoStack }, () =>
      this.client.post('/check', { settings: preview.settings, skipBadRows }),
    );
  }

  private dispatch(optimistic: Partial<SessionState>, request: () => Promise<Status>): void {
    const action = ++this.latest;
    const { signal } = this.stopped;
    const { findings } = this.state;
    this.update({ errors: [], failure: undefined, progress: undefined, ...optimistic });
    const answer = this.queue.then(() => (signal.throwIfAborted(), request()));
    this.queue = Promise.allSettled([answer]).then(() => undefined);
    answer
      .then((status) => this.poll(status, () => action === this.latest))
      .catch((error: Error) => {
        if (signal.aborted) return;
        const isImport = optimistic.step === 'importing';
        if (action === this.latest)
          this.update({
            step: 'checked',
            sending: undefined,
            findings: isImport ? findings : undefined,
            failure: error,
          });
        if (error instanceof RequestError && error.code === 'UNKNOWN_ID') this.fail(error);
      })
      // An import may have failed because someone replaced the stored dataset, so
      // its name and version are loaded again.
      .then(() => (this.state.failure && optimistic.step === 'importing' ? this.loadPolicy() : undefined))
      .catch((error: Error) => this.fail(error));
  }

  private async poll(first: Status, isLatest: () => boolean): Promise<void> {
    for (let [status, missed] = [first, 0]; isLatest();) {
      const isUnderWay = status.step === 'checking' || status.step === 'importing';
      this.update({ progress: undefined, ...(!isUnderWay && { findings: undefined }), ...status });
      if (!isUnderWay) return;
      await new Promise((resolve) => setTimeout(resolve, POLL_MS * (1 + missed)));
      if (!isLatest()) return;
      try {
        [status, missed] = [await this.client.status(), 0];
      } catch (error) {
        if ((error as RequestError).code !== 'UNREACHABLE' || ++missed > MAX_MISSED_POLLS) throw error;
      }
    }
  }

  private update(change: Partial<SessionState>): void {
    this.state = { ...this.state, ...change };
    this.onChange();
  }
}
