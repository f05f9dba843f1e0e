import type { AttributeSetting } from '../../model/attribute-setting';
import { byText, groupBy } from '../../model/ordering';
import type { Side } from '../../model/tables';
import { attributeName, cleanValue } from '../../model/values';
import { eachInTurns, groupInTurns } from '../../runtime/turns';
import { type Catalog, type EntityRecord, keyOf, readRecords } from '../catalog';
import type { EntityRow } from './change';
import type { CatalogEdit } from './delta';

/** Gathers what a change does to the users or to the actions. */
export class CatalogDraft {
  readonly removed = new Set<number>();
  private readonly put = new Map<number, EntityRecord>();
  private readonly created = new Map<string, number>();

  constructor(
    private readonly side: Side,
    private readonly catalog: Catalog,
  ) {}

  get keyCount(): number {
    return this.catalog.ids.length + this.created.size;
  }

  find(id: string): number | undefined {
    return keyOf(this.catalog, id) ?? this.created.get(id);
  }

  findOrCreate(id: string): number {
    let key = this.find(id);
    if (key === undefined) {
      key = this.keyCount;
      this.created.set(id, key);
      this.put.set(key, { key, id, name: null, attributes: [] });
    }
    return key;
  }

  remove(ids: string[]): Promise<void> {
    return eachInTurns(ids, (id) => {
      const key = this.find(id);
      if (key !== undefined) this.removed.add(key);
    });
  }

  /** Merges the rows that share an id, and replaces the stored attributes that those rows name. */
  async describe(rows: EntityRow[], settings: Record<string, AttributeSetting>): Promise<void> {
    const byKey = await groupInTurns(rows, (row) => this.findOrCreate(row.id));
    const known = [...byKey.keys()].filter((key) => key < this.catalog.ids.length);
    const stored = await readRecords(this.catalog, known);
    await eachInTurns(byKey, ([key, merged]) => {
      const before = this.put.get(key) ?? stored.get(key);
      const after = before && describedRecord(this.side, before, merged, settings);
      if (after && after !== before) this.put.set(key, after);
    });
  }

  toEdit(): CatalogEdit {
    return { keyCount: this.keyCount, put: [...this.put.values()], removed: [...this.removed] };
  }
}

/** Returns the record with the rows' name and attributes. If the rows change nothing, it returns `before` itself. */
export function describedRecord(
  side: Side,
  before: EntityRecord,
  rows: EntityRow[],
  settings: Record<string, AttributeSetting>,
): EntityRecord {
  const attributes = new Map(before.attributes);
  const given = rows.flatMap((row) => row.attributes ?? []);
  for (const [name, parts] of groupBy(given, (attribute) => attributeName(attribute.name))) {
    const values = parts.flatMap((part) => part.values.map(cleanValue)).filter((value) => value !== null);
    if (values.length === 0 || settings[`${side}.${name}`]?.kind === 'ignore') attributes.delete(name);
    else attributes.set(name, [...new Set(values)].sort());
  }
  const names = rows.flatMap((row) => row.name?.trim() ?? []).sort();
  const name = names.length === 0 ? before.name : (names.find((text) => text !== '') ?? null);
  const after = { ...before, name, attributes: [...attributes].sort((a, b) => byText(a[0], b[0])) };
  return JSON.stringify(after) === JSON.stringify(before) ? before : after;
}
