import { randomUUID } from 'node:crypto';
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
import { Upload, type UploadContext } from './upload';

export interface ImportRequest {
  name: string;
  /**
   * This identifies the dataset to replace, by the version from `describeStored` and the name that the user
   * typed to confirm.
   */
  replaces: { version: string; name?: string };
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

/** Keeps a server's open uploads, and discards those that stay idle. */
export class Uploads {
  private readonly open = new Map<string, { upload: Upload; idleTimer: NodeJS.Timeout }>();
  /**
   * Uploads are opened and discarded one at a time, so that the limit on open uploads holds and `close` can
   * wait for the queue.
   */
  private readonly changes = new OneAtATime();
  /** All upload ids of one server share a prefix, by which it recognises a request meant for another server. */
  private readonly idPrefix = randomUUID().slice(0, 9);
  private storing?: Upload;
  private isClosed = false;

  private constructor(
    private readonly store: Store,
    private readonly context: UploadContext,
  ) {}

  static async open(
    store: Store,
    settings: RuntimeSettings,
    log: Logger,
    limits: Partial<UploadLimits> = {},
  ) {
    await removeLeftovers().catch((err: unknown) => log.warn({ err }, 'old uploads could not be removed'));
    return new Uploads(store, {
      limits: { ...uploadLimits(settings), ...limits },
      log,
      readings: new OneAtATime(),
    });
  }

  get limits(): UploadLimits {
    return this.context.limits;
  }

  async describeStored() {
    const stored = await this.store.current();
    return { name: stored.settings.name, version: versionKey(stored), needsName: needsName(stored) };
  }

  create(): Promise<string> {
    return this.changes.run(async () => {
      const { openUploads, idleSeconds } = this.limits;
      if (this.isClosed) throw new ProxiError('CANCELLED', 'Proxi is stopping.');
      if (this.all().filter(({ status }) => status.step !== 'imported').length >= openUploads) {
        const wait = `One that is left alone ends after ${Math.ceil(idleSeconds / 60)} minutes.`;
        throw new ProxiError('BUSY', `${openUploads} uploads are open already, which is the limit. ${wait}`);
      }
      const id = this.idPrefix + randomUUID().slice(this.idPrefix.length);
      const upload = new Upload(await makeUploadFolder(), this.context);
      this.open.set(id, { upload, idleTimer: setTimeout(() => this.expire(id), idleSeconds * 1000).unref() });
      return id;
    });
  }

  /** Returns an upload and restarts its idle timer. */
  find(id: string): Upload {
    const found = this.open.get(id);
    if (!found) throw new ProxiError('UNKNOWN_ID', id.startsWith(this.idPrefix) ? ENDED : OPENED_ELSEWHERE);
    found.idleTimer.refresh();
    return found.upload;
  }

  async import(id: string, { name, replaces }: ImportRequest): Promise<void> {
    const stored = await this.store.head();
    const upload = this.find(id);
    if (this.all().some(({ status }) => status.step === 'importing'))
      throw new ProxiError('BUSY', 'Another import is under way. Try again when it has ended.');
    if (stored && versionKey(stored) !== replaces.version) throw changedMeanwhile();
    if (
      stored &&
      needsName(stored) &&
      normalizeName(replaces.name ?? '') !== normalizeName(stored.settings.name)
    )
      throw badInput(`To replace ${quote(stored.settings.name)}, confirm it by that name.`);
    upload.import(name, async (snapshot, progress) => {
      this.storing = upload;
      progress('Storing the dataset', 0, 0);
      await this.store
        .replace(snapshot, {
          onlyOver: stored,
          whileServing: true,
          progress: (stage, done, total) =>
            done < total ? progress(stage, done, total) : progress('Clearing the old dataset away', 0, 0),
        })
        .finally(() => (this.storing = undefined));
      this.context.log.info({ dataset: name, replaced: stored?.settings.name }, 'upload imported');
    });
  }

  discard(id: string): Promise<void> {
    if (this.find(id) === this.storing)
      throw new ProxiError('BUSY', 'The dataset is being stored, which cannot be stopped.');
    return this.end(id);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.changes.run(() => Promise.resolve());
    await Promise.all([...this.open.keys()].map((id) => this.end(id)));
  }

  private all(): Upload[] {
    return [...this.open.values()].map(({ upload }) => upload);
  }

  private expire(id: string): void {
    if (this.find(id).status.step === 'importing') return;
    this.end(id).catch((err: unknown) => this.context.log.warn({ err }, 'an upload could not be removed'));
  }

  private end(id: string): Promise<void> {
    const found = this.open.get(id);
    clearTimeout(found?.idleTimer);
    this.open.delete(id);
    return this.changes.run(async () => found?.upload.discard());
  }
}
