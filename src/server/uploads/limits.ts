import { ProxiError } from '../../model/errors';
import { withCommas } from '../../model/numbers';
import type { RuntimeSettings } from '../../runtime/settings';

export interface UploadLimits {
  /** This limits the total unpacked size of one upload's files. */
  bytes: number;
  files: number;
  openUploads: number;
  idleSeconds: number;
  /**
   * After its browser page closes, an upload is kept this long, so that a page that was only reloading can resume it.
   */
  leftSeconds: number;
}

export const uploadLimits = ({ PROXI_MAX_UPLOAD_MB }: RuntimeSettings): UploadLimits => ({
  bytes: PROXI_MAX_UPLOAD_MB * 2 ** 20,
  files: 1000,
  openUploads: 4,
  idleSeconds: 30 * 60,
  leftSeconds: 2 * 60,
});

export const tooManyBytes = ({ bytes }: UploadLimits): ProxiError =>
  new ProxiError(
    'LIMIT_EXCEEDED',
    `The files, unpacked, come to more than the limit of ${withCommas(bytes / 2 ** 20)} MB (PROXI_MAX_UPLOAD_MB).`,
  );

export const tooManyFiles = ({ files }: UploadLimits): ProxiError =>
  new ProxiError('LIMIT_EXCEEDED', `An upload may have at most ${withCommas(files)} files.`);

/** Counts the bytes that are actually read, and throws when they pass the upload limit. */
export class ByteMeter {
  constructor(
    readonly limits: UploadLimits,
    private readonly signal: AbortSignal,
    public used: number,
  ) {}

  add(bytes: number): void {
    this.signal.throwIfAborted();
    if ((this.used += bytes) > this.limits.bytes) throw tooManyBytes(this.limits);
  }

  async *count(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      this.add(chunk.length);
      yield chunk;
    }
  }
}
