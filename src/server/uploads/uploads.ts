import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import { quote } from '../../input/problems';
import { badInput, ProxiError } from '../../model/errors';
import type { RuntimeSettings } from '../../runtime/settings';
import { OneAtATime } from '../../runtime/turns';
import { changedMeanwhile } from '../../store/check-unchanged';
import { type DatasetHead, versionKey } from '../../store/snapshot';
import type { Store } from '../../store/store';
import { makeUploadFolder, removeLeftovers } from './folder';
import { type UploadLimits, uploadLimits } from './limits';
import { Readings } from './readings';
import { Upload, type UploadContext } from './upload';

interface ReplaceRequest {
  name: string;
  /**
   * This identifies the dataset to replace, by the version from `describeStored` and the name that the user
   * typed to confirm.
   */
  replaces: { version: string; name?: string };
}

export type ImportRequest = ReplaceRequest | { append: true };

interface OpenUpload {
  upload: Upload;
  expiry?: NodeJS.Timeout;
  /** The upload's page was closed, and no request for the upload has come since. */
  isLeft?: boolean;
  /** This request started the upload's latest import. */
  request?: ImportRequest;
}

const ENDED = 'The upload has ended, and its files were removed. Add them again.';
const OPENED_ELSEWHERE =
  'This server did not open that upload. If Proxi has restarted, add the files again. ' +
  'If several servers share this address, their load balancer needs sticky sessions for /dataset-upload.';

/**
 * Replacing a dataset must be confirmed by typing its name, except for the unchanged demo, which can be
 * generated again.
 */
const needsName = ({ source, version }: DatasetHead) => source.folder !== null || version > 0;

/** Normalises Unicode and white space, so that a name typed from the screen matches the stored name. */
const normalizeName = (name: string) => name.normalize().replace(/\s+/g, ' ').trim();

function checkConfirmed(stored: DatasetHead, { replaces }: ReplaceRequest): void {
  if (versionKey(stored) !== replaces.version) throw changedMeanwhile();
  if (needsName(stored) && normalizeName(replaces.name ?? '') !== normalizeName(stored.settings.name))
    throw badInput(`To replace ${quote(stored.settings.name)}, confirm it by that name.`);
}

/** Keeps a server's open uploads, and discards those that stay idle. */
export class Uploads {
  private readonly open = new Map<string, OpenUpload>();
  /**
   * Uploads are opened and discarded one at a time, so that the limit on open uploads holds and `close` can
   * wait for the queue.
   */
  private readonly changes = new OneAtATime();
  /** All upload ids of one server share a prefix, by which it recognises a request meant for another server. */
  private readonly idPrefix = randomUUID().slice(0, 9);
  private readonly context: UploadContext;
  private lastImport?: string;
  private isClosed = false;

  private constructor(
    private readonly store: Store,
    readonly limits: UploadLimits,
    log: Logger,
  ) {
    const onImported = (stored: DatasetHead) => (this.lastImport = versionKey(stored));
    this.context = { store, limits, log, readings: new Readings(store), onImported };
  }

  static async open(
    store: Store,
    settings: RuntimeSettings,
    log: Logger,
    limits: Partial<UploadLimits> = {},
  ) {
    await removeLeftovers().catch((err: unknown) => log.warn({ err }, 'old uploads could not be removed'));
    return new Uploads(store, { ...uploadLimits(settings), ...limits }, log);
  }

  /**
   * Describes the stored dataset for the web page. Only an import changes `stamp` and `lastImport`, so the page can
   * tell a new import from a small edit.
   */
  async describeStored() {
    const { lastImport } = this;
    const stored = await this.store.current();
    const { settings, stamp } = stored;
    return {
      name: settings.name,
      version: versionKey(stored),
      needsName: needsName(stored),
      stamp,
      lastImport,
    };
  }

  /** Describes the running import, if there is one. Its id is only for clients that may cancel it. */
  describeImport({ withId }: { withId: boolean }) {
    const [id, found] = [...this.open].find(([, { upload }]) => upload.status.step === 'importing') ?? [];
    if (!found) return null;
    const { datasetName, append, progress, isCommitting } = found.upload.status;
    return { id: withId ? id : undefined, datasetName, append, progress, isCommitting };
  }

  create(): Promise<string> {
    return this.changes.run(async () => {
      if (this.isClosed) throw new ProxiError('CANCELLED', 'Proxi is stopping.');
      await this.makeRoom();
      const id = this.idPrefix + randomUUID().slice(this.idPrefix.length);
      this.open.set(id, { upload: new Upload(await makeUploadFolder(), this.context) });
      this.keep(id);
      return id;
    });
  }

  /** Returns an upload and restarts its idle timer. */
  find(id: string): Upload {
    return this.keep(id).upload;
  }

  /**
   * Makes an upload expire soon, because its page has unloaded. The upload is not deleted at once, since the page may
   * only be reloading.
   */
  leave(id: string): void {
    this.keep(id, { isLeft: true });
  }

  async import(id: string, request: ImportRequest): Promise<void> {
    const stored = await this.store.head();
    const found = this.keep(id);
    const { upload } = found;
    // A double click repeats a request, and so does a client that has lost the answer.
    if (['importing', 'imported'].includes(upload.status.step) && isDeepStrictEqual(request, found.request))
      return;
    if (this.describeImport({ withId: false }))
      throw new ProxiError('BUSY', 'Another import is under way. Try again when it has ended.');
    if ('append' in request) {
      upload.import(stored?.settings.name ?? '', true, stored);
    } else {
      if (stored) checkConfirmed(stored, request);
      upload.import(request.name, false, stored);
    }
    found.request = request;
  }

  discard(id: string): Promise<void> {
    this.find(id).refuseWhileCommitting();
    return this.end(id);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.changes.run(() => Promise.resolve());
    await Promise.all([...this.open.keys()].map((id) => this.end(id)));
  }

  /**
   * If the limit on open uploads is reached, this discards an upload whose browser page was closed, or else throws
   * BUSY.
   */
  private async makeRoom(): Promise<void> {
    const { openUploads, idleSeconds } = this.limits;
    const active = [...this.open].filter(([, { upload }]) => upload.status.step !== 'imported');
    if (active.length < openUploads) return;
    const left = active.find(([, { upload, isLeft }]) => isLeft && upload.status.step !== 'importing');
    if (left) return this.take(left[0])?.discard();
    const wait = `One that is left alone ends after ${Math.ceil(idleSeconds / 60)} minutes.`;
    throw new ProxiError('BUSY', `${openUploads} uploads are open already, which is the limit. ${wait}`);
  }

  private keep(id: string, { isLeft = false } = {}): OpenUpload {
    const found = this.open.get(id);
    if (!found) throw new ProxiError('UNKNOWN_ID', id.startsWith(this.idPrefix) ? ENDED : OPENED_ELSEWHERE);
    const seconds = isLeft ? this.limits.leftSeconds : this.limits.idleSeconds;
    clearTimeout(found.expiry);
    return Object.assign(found, {
      isLeft,
      expiry: setTimeout(() => this.expire(id), seconds * 1000).unref(),
    });
  }

  private expire(id: string): void {
    if (this.find(id).status.step === 'importing') return;
    this.end(id).catch((err: unknown) => this.context.log.warn({ err }, 'an upload could not be removed'));
  }

  private take(id: string): Upload | undefined {
    const found = this.open.get(id);
    clearTimeout(found?.expiry);
    this.open.delete(id);
    return found?.upload;
  }

  private end(id: string): Promise<void> {
    // Discarding starts now and is not queued, because the upload's running import could commit during the wait.
    const discarded = this.take(id)?.discard();
    return Promise.all([discarded, this.changes.run(() => Promise.allSettled([discarded]))]).then(
      () => undefined,
    );
  }
}
