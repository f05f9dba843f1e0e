import { createHash } from 'node:crypto';
import { ProxiError } from '../model/errors';

const digest = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 10);

/** A cursor names a place in one list of one version of the dataset, so any server can continue from it. */
export class Cursors {
  private prefix?: string;

  constructor(
    private readonly version: string,
    private readonly list: string,
  ) {}

  write(place: number): string {
    this.prefix ??= `${digest(this.version)}.${digest(this.list)}`;
    return Buffer.from(`${this.prefix}.${place}`).toString('base64url');
  }

  read(cursor: string, length: number): number {
    const [, version, place] =
      /^(\w{10})\.\w{10}\.(\d+)$/.exec(Buffer.from(cursor, 'base64url').toString()) ?? [];
    if (version && version !== digest(this.version)) {
      throw new ProxiError(
        'STALE_CURSOR',
        'The data has changed since this cursor was given. Start again without "after".',
      );
    }
    if (version && Number(place) < length && this.write(Number(place)) === cursor) return Number(place);
    throw new ProxiError(
      'BAD_CURSOR',
      '"after" is not a cursor of this list. Pass an endCursor from the same field and arguments.',
    );
  }
}
