const ZERO = '0'.charCodeAt(0);
const MOST_DIGITS = 8;
/**
 * Ids such as `u17` are cached in an array indexed by their number. The array may have about this many slots per id, so
 * that a few huge numbers cannot waste memory.
 */
const MOST_SPREAD = 8;
// The cache of ids may always use this many slots. The number is small because every attribute column has its own
// cache.
const LEAST_ROOM = 1 << 10;

export const UNKNOWN = -1;

/**
 * Caches the keys of ids that consist of a common prefix and a serial number, such as `17` or `u17`, in an array
 * indexed by that number. The array is much smaller than a hash table, so it stays in the processor's cache. An id
 * that does not fit the pattern is simply not cached.
 */
export class SerialIds {
  /** The prefix is taken from the first id that is remembered. */
  private prefix?: string;
  /** Holds the key plus one for each serial number, so that zero means unknown. */
  private keys = new Int32Array(0);

  /** Returns the id's key, or UNKNOWN if the id is not cached. */
  recall(id: string): number {
    const serial = this.serialOf(id);
    return serial >= 0 && serial < this.keys.length ? this.keys[serial] - 1 : UNKNOWN;
  }

  remember(id: string, key: number, keyCount: number): void {
    this.prefix ??= /^\D{0,16}/.exec(id)?.[0];
    const serial = this.serialOf(id);
    if (serial < 0) return;
    if (serial >= this.keys.length) {
      if (serial >= LEAST_ROOM + MOST_SPREAD * keyCount) return;
      const larger = new Int32Array(2 * serial + 1);
      larger.set(this.keys);
      this.keys = larger;
    }
    this.keys[serial] = key + 1;
  }

  /**
   * Returns the number after the prefix, or -1 if there is none. Leading zeros give -1, so that `007` and `7` stay
   * apart.
   */
  private serialOf(id: string): number {
    const { prefix = '' } = this;
    const digits = id.length - prefix.length;
    if (digits < 1 || digits > MOST_DIGITS) return -1;
    let at = 0;
    for (; at < prefix.length; at++) if (id.charCodeAt(at) !== prefix.charCodeAt(at)) return -1;
    let serial = 0;
    for (; at < id.length; at++) {
      const digit = id.charCodeAt(at) - ZERO;
      if (digit < 0 || digit > 9 || (serial === 0 && at > prefix.length)) return -1;
      serial = serial * 10 + digit;
    }
    return serial;
  }
}
