import type { AttributeColumn } from '../../model/tables';
import { GrowingArray } from '../growing-array';
import { DISTINCT_LIMIT } from '../limits';
import { TextNumbering } from '../text-numbering';

/**
 * Collects one attribute's pairs of entity and value. Each pair is packed into one number, so that a numeric sort
 * brings duplicates together.
 */
export class ColumnBuilder {
  private readonly values = new TextNumbering('attribute value');
  private readonly pairs = new GrowingArray(Float64Array);

  add(entity: number, value: string): void {
    this.pairs.push(entity * DISTINCT_LIMIT + this.values.keyOf(value));
  }

  finish(): AttributeColumn {
    const sorted = this.pairs.finish().sort();
    const entity = new Uint32Array(sorted.length);
    const value = new Uint32Array(sorted.length);
    let length = 0;
    sorted.forEach((pair, index) => {
      if (pair === sorted[index - 1]) return;
      entity[length] = Math.floor(pair / DISTINCT_LIMIT);
      value[length++] = pair % DISTINCT_LIMIT;
    });
    return { values: this.values.texts, entity: entity.slice(0, length), value: value.slice(0, length) };
  }
}
