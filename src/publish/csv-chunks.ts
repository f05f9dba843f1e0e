import { formatTime } from '../model/iso-time';
import type { PublishedType } from './columns';
import { publishedColumns, type PublishedRows } from './tables';

const CHUNK_CHARACTERS = 1 << 19;

/** These functions rewrite ids and other text that a target cannot store, such as text with a NUL in PostgreSQL. */
export type TextForms = Record<'id' | 'text', (text: string) => string>;

export interface CsvChunk {
  bytes: Buffer;
  rowCount: number;
}

const quoted = (text: string) => `"${text.includes('"') ? text.replaceAll('"', '""') : text}"`;

/** Writes rows as CSV that PostgreSQL and DuckDB read alike: text is always quoted, and null is an empty cell. */
export function* csvChunks({ table, rows }: PublishedRows, forms: TextForms): Generator<CsvChunk> {
  const writers: Record<PublishedType, (value: never) => string> = {
    id: (id: string) => quoted(forms.id(id)),
    text: (text: string) => quoted(forms.text(text)),
    integer: String,
    bigint: String,
    double: String,
    boolean: String,
    time: formatTime,
  };
  const columns = publishedColumns(table).map(([name, { type }], at, all) => ({
    name,
    write: writers[type] as (value: unknown) => string,
    end: at + 1 < all.length ? ',' : '\n',
  }));
  let [text, rowCount] = ['', 0];
  for (const row of rows as Iterable<Record<string, unknown>>) {
    for (const { name, write, end } of columns) text += row[name] === null ? end : write(row[name]) + end;
    rowCount++;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield { bytes: Buffer.from(text), rowCount };
    [text, rowCount] = ['', 0];
  }
  if (rowCount > 0) yield { bytes: Buffer.from(text), rowCount };
}
