import { DISTINCT_LIMIT } from './limits';
import { count, FileFault } from './problems';
import { detach } from './values';

/** Numbers different texts in the order met. */
export class Dictionary {
  readonly texts: string[] = [];
  private readonly keys = new Map<string, number>();

  /** `noun` says what the texts are, should there be too many. */
  constructor(private readonly noun: string) {}

  find(text: string): number | undefined {
    return this.keys.get(text);
  }

  keyOf(text: string): number {
    const known = this.keys.get(text);
    if (known !== undefined) return known;
    const key = this.texts.length;
    if (key === DISTINCT_LIMIT)
      throw new FileFault(`There are more than the limit of ${count(key, this.noun)}.`);
    const kept = detach(text);
    this.keys.set(kept, key);
    this.texts.push(kept);
    return key;
  }
}
