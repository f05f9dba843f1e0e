import { GrowingArray } from '../input/growing-array';
import { byText } from '../model/ordering';
import type { AttributeColumn } from '../model/tables';
import { eachInTurns, inSpans, sortInTurns } from '../runtime/turns';
import { type Catalog, catalogOf, type EntityRecord, UNUSED_ID } from './catalog';
import { withKeys, withoutPlaces } from './edit-order';

/**
 * These are the entries that an editor adds to one attribute. Values are numbered in the order in which they first
 * occur.
 */
interface AddedEntries {
  values: Map<string, number>;
  entity: GrowingArray<Uint32Array>;
  value: GrowingArray<Uint32Array>;
}

// The array of names is padded with this many nulls, so that users or actions without a name can be added later without
// copying the array.
const SPARE_NAMES = 1024;

const NO_ENTRIES: AttributeColumn = { values: [], entity: new Uint32Array(), value: new Uint32Array() };

/** Builds an edited copy of a catalog (the table of users or of actions). Unchanged columns are shared, not copied. */
export class CatalogEditor {
  private readonly ids: string[];
  private names: (string | null)[];
  private readonly isEdited: Uint8Array;
  /**
   * The catalog keeps its keys sorted by id. These are the keys to insert into that list, and the indexes to delete.
   */
  private readonly enteredKeys: number[] = [];
  private readonly leftPlaces: number[] = [];
  private editsOldKeys = false;
  private readonly added = new Map<string, AddedEntries>();

  constructor(
    private readonly before: Catalog,
    keyCount: number,
  ) {
    const more = keyCount - before.ids.length;
    this.ids = before.ids.concat(new Array<string>(more).fill(UNUSED_ID));
    const lacking = keyCount - before.names.length;
    this.names =
      lacking > 0 ? before.names.concat(new Array<null>(lacking + SPARE_NAMES).fill(null)) : before.names;
    this.isEdited = new Uint8Array(keyCount);
  }

  remove(key: number): void {
    this.put({ key, id: UNUSED_ID, name: null, attributes: [] });
  }

  /** Replaces a key's whole record. Only the first call for a key has an effect. */
  put({ key, id, name, attributes }: EntityRecord): void {
    if (this.isEdited[key]) return;
    [this.ids[key], this.isEdited[key]] = [id, 1];
    if (name !== this.names[key]) {
      if (this.names === this.before.names) this.names = this.names.slice();
      this.names[key] = name;
    }
    this.editsOldKeys ||= key < this.before.ids.length;
    const oldId = this.before.ids.at(key) ?? UNUSED_ID;
    if (id !== oldId && oldId !== UNUSED_ID) this.leftPlaces.push(this.before.place[key]);
    if (id !== oldId && id !== UNUSED_ID) this.enteredKeys.push(key);
    for (const [attribute, texts] of attributes) {
      const column = this.added.get(attribute) ?? {
        values: new Map<string, number>(),
        entity: new GrowingArray(Uint32Array),
        value: new GrowingArray(Uint32Array),
      };
      this.added.set(attribute, column);
      for (const text of texts) {
        const value = column.values.get(text) ?? column.values.size;
        column.values.set(text, value);
        column.entity.push(key);
        column.value.push(value);
      }
    }
  }

  async finish(): Promise<Catalog> {
    const columns = new Map<string, AttributeColumn>();
    for (const name of new Set([...this.before.columns.keys(), ...this.added.keys()])) {
      const kept = await this.withoutEdited(this.before.columns.get(name) ?? NO_ENTRIES);
      const added = this.added.get(name);
      columns.set(name, added ? await withEntries(kept, added) : kept);
    }
    const { ids, names, before } = this;
    const order = await this.finishOrder();
    if (order === before.order && ids.length === before.ids.length) return { ...before, names, columns };
    return catalogOf({ ids, names, columns }, order);
  }

  private async finishOrder(): Promise<Uint32Array> {
    const { ids, before } = this;
    const byId = (a: number, b: number) => byText(ids[a], ids[b]);
    const kept = await withoutPlaces(before.order, this.leftPlaces);
    return withKeys(kept, await sortInTurns(this.enteredKeys, byId), byId);
  }

  private async withoutEdited(column: AttributeColumn): Promise<AttributeColumn> {
    if (!this.editsOldKeys) return column;
    const { isEdited } = this;
    const entity = new Uint32Array(column.entity.length);
    const value = new Uint32Array(column.entity.length);
    let count = 0;
    await inSpans(entity.length, (from, to) => {
      for (let entry = from; entry < to; entry++) {
        if (isEdited[column.entity[entry]]) continue;
        entity[count] = column.entity[entry];
        value[count++] = column.value[entry];
      }
    });
    return count === entity.length
      ? column
      : { values: column.values, entity: entity.subarray(0, count), value: value.subarray(0, count) };
  }
}

async function withEntries(column: AttributeColumn, added: AddedEntries): Promise<AttributeColumn> {
  const values = column.values.slice();
  const renumbered = new Int32Array(added.values.size).fill(-1);
  await eachInTurns(column.values, (text, at) => {
    const number = added.values.get(text);
    if (number !== undefined) renumbered[number] = at;
  });
  await eachInTurns(added.values.keys(), (text, number) => {
    if (renumbered[number] < 0) renumbered[number] = values.push(text) - 1;
  });
  const value = added.value.finish();
  await inSpans(value.length, (from, to) => {
    for (let entry = from; entry < to; entry++) value[entry] = renumbered[value[entry]];
  });
  return { values, entity: joined(column.entity, added.entity.finish()), value: joined(column.value, value) };
}

function joined(first: Uint32Array, rest: Uint32Array): Uint32Array {
  const both = new Uint32Array(first.length + rest.length);
  both.set(first);
  both.set(rest, first.length);
  return both;
}
