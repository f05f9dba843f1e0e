import { RequestError } from '../client/request';
import { count } from '../text/numbers';
import type { DroppedFile } from './dropped-files';
import { type Chosen, EMPTY, isAt, mirror, type SessionState } from './session-state';
import type { ImportRequest, Status } from './types';
import { hasCode, UploadClient } from './upload-client';

export const megabytes = (bytes: number): string => `${count(bytes / 2 ** 20)} MB`;

/**
 * A session mirrors the server's state of this tab's upload. It sends the user's actions one at a time, shows their
 * expected result until the last is answered, and from then on shows whatever the server reports.
 */
export class UploadSession {
  readonly client = new UploadClient(({ message }) => this.update({ connectionError: message }));
  readonly listeners = new Set<() => void>();
  state: SessionState = { ...EMPTY, isRestoring: this.client.id !== undefined };
  private queue: Promise<void> = Promise.resolve();
  private unanswered = 0;
  /** Every action and every sync takes the next number, so that an overtaken sync can discard its answers. */
  private turn = 0;
  private namesBeforeSending: string[] = [];

  /** Asks the server for the upload's status, the stored dataset and any running import. */
  async sync(): Promise<void> {
    const turn = ++this.turn;
    const { client, state } = this;
    // Choices that the server has refused exist only in this page, and stay on it for the user to correct.
    const isAhead = this.unanswered > 0 || state.refused?.step === 'checking';
    const wantsStatus = client.id !== undefined && state.policy?.refusal === null && !isAhead;
    const found: Partial<SessionState> = this.unanswered > 0 ? {} : { connectionError: undefined };
    try {
      if (wantsStatus) Object.assign(found, mirror(await client.status(), this.state));
      found.policy = await client.policy();
    } catch (error) {
      if (hasCode(error, 'UNKNOWN_ID')) return turn === this.turn ? this.fail(error as Error) : undefined;
      found.connectionError = (error as Error).message;
    }
    if (turn !== this.turn) return;
    this.update(found);
    const isReplaced =
      found.policy && state.policy && found.policy.stored.stamp !== state.policy.stored.stamp;
    if (isReplaced && this.state.append && this.state.step === 'checked') this.checkAgain();
  }

  async tryWriteToken(token: string): Promise<void> {
    this.client.writeToken = token;
    const policy = await this.client.policy().catch((error: unknown) => {
      this.client.writeToken = undefined;
      throw error;
    });
    this.turn++;
    this.update({ policy });
  }

  add(files: DroppedFile[]): void {
    if (this.state.step === 'importing') return;
    if (!this.state.sending) this.namesBeforeSending = this.state.names;
    const { signal } = this.client;
    const total = files.reduce((sum, { file }) => sum + file.size, 0);
    const sending = (name: string, done: number) => ({ stage: `Sending ${name}`, done, total });
    const expected = { sending: sending('the files', 0), skipBadRows: false, undoStack: [] };
    this.dispatch('checking', expected, async () => {
      let before = 0;
      for (const { name, file } of files) {
        signal.throwIfAborted();
        await this.send({ name, file }, (bytes) =>
          this.update({ sending: sending(name, before + bytes), connectionError: undefined }),
        );
        before += file.size;
      }
      this.update({ sending: undefined });
      return this.checkUnlessEmpty();
    });
  }

  remove(name: string): void {
    const { preview } = this.state;
    const files = preview?.files.filter((file) => file.name !== name) ?? [];
    const names = this.state.names.filter((other) => !isAt(other, name));
    this.dispatch(
      'checking',
      { names, preview: preview && { ...preview, files }, undoStack: [] },
      async () => {
        const left = await this.client.remove(name).catch((error: Error) => this.fail(error));
        return left?.names.length === 0 ? left : this.checkUnlessEmpty();
      },
    );
  }

  choose(change: Partial<Chosen>): void {
    const { preview, skipBadRows, append, undoStack } = this.state;
    this.check({ preview, skipBadRows, append, ...change }, [...undoStack, { preview, skipBadRows, append }]);
  }

  checkAgain(): void {
    this.check(this.state, this.state.undoStack);
  }

  undo(): void {
    const { undoStack } = this.state;
    if (undoStack.length > 0) this.check(undoStack[undoStack.length - 1], undoStack.slice(0, -1));
  }

  import(datasetName: string, request: ImportRequest): void {
    if (this.state.step !== 'checked') return;
    this.dispatch('importing', { datasetName, isTooLate: false }, () => this.client.post('/import', request));
  }

  /** Stops a check or an import. Cancelling the sending of files also takes back those that have arrived. */
  cancel(): void {
    const { sending, step } = this.state;
    const kept = this.namesBeforeSending;
    if (sending && kept.length === 0) return this.startAgain();
    this.client.stop();
    this.dispatch(step, { sending: undefined }, async () => {
      const status = await this.client.post('/cancel').catch((error: unknown) => {
        if (!hasCode(error, 'BUSY') && !hasCode(error, 'BAD_USER_INPUT')) throw error;
        this.update({ isTooLate: true });
        return this.client.status();
      });
      if (!sending) return status;
      for (const name of status.names) if (!kept.includes(name)) await this.client.remove(name);
      return this.client.post('/check');
    });
  }

  /** Cancels an import that was started in another tab. */
  cancelImport(id: string): void {
    this.client.post('/cancel', {}, id).then(
      () => this.sync(),
      ({ message }: Error) => this.update({ errors: [message] }),
    );
  }

  /** Removes the uploaded files from the server, unless they are being imported. */
  startAgain(): void {
    if (this.state.step === 'importing') return;
    this.client.stop();
    this.clear();
    this.dispatch('open', {}, async () => {
      await this.client.discard().catch((error: Error) => hasCode(error, 'UNKNOWN_ID') || this.fail(error));
      return EMPTY;
    });
  }

  fail(error: Error): void {
    // A request is aborted only at the user's wish, so that is no failure.
    if (error.name === 'AbortError') return;
    if (hasCode(error, 'UNKNOWN_ID')) {
      this.client.forget();
      this.clear();
    }
    this.update({ errors: [...this.state.errors, error.message] });
  }

  private async send({ name, file }: DroppedFile, onSent: (bytes: number) => void): Promise<void> {
    const { signal } = this.client;
    const max = this.state.policy?.limits.bytes ?? Infinity;
    try {
      if (file.size > max)
        throw new RequestError('LIMIT_EXCEEDED', `It is larger than the limit of ${megabytes(max)}.`);
      const { names } = await this.client.add(name, file, onSent);
      signal.throwIfAborted();
      this.update({ names });
    } catch (error) {
      if (!(error instanceof RequestError) || error.code === 'UNKNOWN_ID') throw error;
      this.fail(new Error(`${name} was not added. ${error.message.replace(`${name}: `, '')}`));
    }
  }

  private async checkUnlessEmpty(): Promise<Status> {
    return this.client.id === undefined ? EMPTY : this.client.post('/check');
  }

  private check({ preview, skipBadRows, append }: Chosen, undoStack: Chosen[]): void {
    this.dispatch('checking', { preview, skipBadRows, append, undoStack }, () =>
      this.client.post('/check', { settings: preview?.settings, skipBadRows, append }),
    );
  }

  private dispatch(
    step: Status['step'],
    expected: Partial<SessionState>,
    request: () => Promise<Status>,
  ): void {
    const { signal } = this.client;
    this.turn++;
    this.unanswered++;
    this.update({
      step,
      errors: [],
      refused: undefined,
      failure: undefined,
      progress: undefined,
      ...expected,
    });
    const onAnswer = (status: Status) => {
      this.turn++;
      if (--this.unanswered === 0) this.update({ ...mirror(status, this.state), connectionError: undefined });
    };
    const onError = (error: Error) => {
      this.turn++;
      const isLast = --this.unanswered === 0;
      if (signal.aborted) return;
      if (!isLast || hasCode(error, 'UNKNOWN_ID')) return this.fail(error);
      const findings = step === 'importing' ? this.state.findings : undefined;
      this.update({
        step: 'checked',
        findings,
        sending: undefined,
        refused: { step, message: error.message },
      });
    };
    this.queue = this.queue.then(request).then(onAnswer, onError);
  }

  private clear(): void {
    this.state = { ...EMPTY, policy: this.state.policy };
  }

  private update(change: Partial<SessionState>): void {
    this.state = { ...this.state, ...change };
    // The files of a finished import are gone from the server, so a reloaded page has no upload to find.
    if (this.state.step === 'imported') this.client.forget();
    for (const listener of this.listeners) listener();
  }
}
