import { pluralize } from '../model/numbers';
import { detachedCopy } from '../model/values';
import { DISTINCT_LIMIT } from './limits';
import { FileFault } from './problems';
import { SerialIds, UNKNOWN } from './serial-ids';

const EMPTY = 0;
const ZERO = '0'.charCodeAt(0);
const SPACE = ' '.charCodeAt(0);
const HASHES = 2 ** 32;

/**
 * Turns a text into a number for the hash table. A text of up to 15 digits or 8 printable ASCII characters gets a
 * unique code, so a lookup need not compare strings. Any other text gets its FNV-1a hash, mapped to the range from -1
 * down to -HASHES.
 */
function codeOf(text: string): number {
  let isDigits = text.length <= 15;
  let isShort = text.length <= 8;
  // A 1 is put before the digits, so that 007 and 7 become different numbers.
  let digits = 1;
  let characters = 0;
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < text.length; index++) {
    const character = text.charCodeAt(index);
    if (character < ZERO || character > ZERO + 9) isDigits = false;
    else if (isDigits) digits = digits * 10 + character - ZERO;
    if (character < SPACE || character >= SPACE + 95) isShort = false;
    else if (isShort) characters = characters * 96 + character - SPACE + 1;
    hash = Math.imul(hash ^ character, 0x01000193);
  }
  return isDigits ? digits : -1 - (isShort ? HASHES + characters : hash >>> 0);
}

/**
 * Gives each different text an integer key, in the order in which the texts first appear. With a million ids, a Map
 * spent over half of the reading time on cache misses. This hash table keeps each code beside its key, so that
 * finding a short id takes one memory access.
 */
export class TextNumbering {
  readonly texts: string[] = [];
  /** Each slot is a code followed by its key. The table uses linear probing and is kept at most half full. */
  private slots = new Float64Array(32);
  private readonly serials = new SerialIds();

  /**
   * `noun` names the texts in messages, as in "user". During an append, `isStored` tells whether the stored dataset
   * already has a text.
   */
  constructor(
    readonly noun: string,
    private readonly isStored: (text: string) => boolean = () => false,
  ) {}

  knows(text: string): boolean {
    return this.find(text) !== undefined || this.isStored(text);
  }

  find(text: string): number | undefined {
    const recalled = this.serials.recall(text);
    if (recalled !== UNKNOWN) return recalled;
    const slot = this.slotOf(codeOf(text), text);
    return this.slots[slot] === EMPTY ? undefined : this.slots[slot + 1];
  }

  keyOf(text: string): number {
    const recalled = this.serials.recall(text);
    if (recalled !== UNKNOWN) return recalled;
    const key = this.hashedKeyOf(text);
    this.serials.remember(text, key, this.texts.length);
    return key;
  }

  private hashedKeyOf(text: string): number {
    const code = codeOf(text);
    const slot = this.slotOf(code, text);
    if (this.slots[slot] !== EMPTY) return this.slots[slot + 1];
    const key = this.texts.length;
    if (key === DISTINCT_LIMIT)
      throw new FileFault(`There are more than the limit of ${pluralize(key, this.noun)}.`);
    this.slots[slot] = code;
    this.slots[slot + 1] = key;
    if (this.texts.push(detachedCopy(text)) * 4 > this.slots.length) this.grow();
    return key;
  }

  /** Returns the slot that holds a text, or else the empty slot where the text belongs. */
  private slotOf(code: number, text: string): number {
    const { slots, texts } = this;
    const isHash = code < 0 && code >= -HASHES;
    const mixed = Math.imul((code | 0) ^ Math.imul((code / 2 ** 32) | 0, 0x85ebca6b), 0x9e3779b1);
    let slot = (mixed >>> (Math.clz32(slots.length) + 2)) * 2;
    while (slots[slot] !== EMPTY && (slots[slot] !== code || (isHash && texts[slots[slot + 1]] !== text))) {
      slot = (slot + 2) & (slots.length - 1);
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Float64Array(old.length * 2);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === EMPTY) continue;
      const slot = this.slotOf(old[from], this.texts[old[from + 1]]);
      this.slots[slot] = old[from];
      this.slots[slot + 1] = old[from + 1];
    }
  }
}
