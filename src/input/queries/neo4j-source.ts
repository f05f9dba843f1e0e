import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import neo4j, { type Transaction } from 'neo4j-driver';
import { FileFault, quote } from '../problems';
import type { DatabaseUrl } from './database-url';
import { CONNECT_TIMEOUT_MS, type SourceDatabase } from './source-database';

const CHARACTERS_PER_WRITE = 64 * 1024;
const TIME_KINDS = [
  neo4j.isDateTime,
  neo4j.isLocalDateTime,
  neo4j.isDate,
  neo4j.isTime,
  neo4j.isLocalTime,
  neo4j.isDuration,
];

function textOf(value: unknown, column: string): string | null {
  if (value === null || Number.isNaN(value)) return null;
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || typeof value === 'number' || typeof value === 'boolean')
    return String(value);
  // Neo4j writes a zone's name in brackets after the offset. The offset is enough, so the name is dropped.
  if (TIME_KINDS.some((isKind) => isKind(value)))
    return (value as { toString(): string }).toString().replace(/\[.*\]$/, '');
  throw new FileFault(
    `The column ${quote(column)} holds nodes, maps or the like. Return each property by itself, as in RETURN u.id AS id.`,
  );
}

async function spool(transaction: Transaction, query: string, path: string) {
  const result = transaction.run(query);
  async function* lines() {
    let text = '';
    for await (const record of result) {
      const cells = record.map((value: unknown, key) => {
        const column = String(key);
        const cell = Array.isArray(value) ? value.map((item) => textOf(item, column)) : textOf(value, column);
        return cell === null ? '' : JSON.stringify(cell).replaceAll('\\', '\\\\');
      });
      text += `${cells.join('\t')}\n`;
      if (text.length < CHARACTERS_PER_WRITE) continue;
      yield text;
      text = '';
    }
    yield text;
  }
  await pipeline(lines(), createWriteStream(path));
  // Cypher's columns have no type, so any cell may be a list.
  return (await result.keys()).map((name) => ({ name, isJson: true }));
}

/** The URL's path names the database, as in `neo4j://user:password@host/movies`. */
export async function connectToNeo4j({ text, login }: DatabaseUrl): Promise<SourceDatabase> {
  const { protocol, host, pathname, search } = new URL(text);
  const driver = neo4j.driver(
    `${protocol}//${host}${search}`,
    login && neo4j.auth.basic(login.user, login.password),
    { useBigInt: true, connectionTimeout: CONNECT_TIMEOUT_MS, telemetryDisabled: true },
  );
  const database = decodeURIComponent(pathname.slice(1)) || undefined;
  const session = driver.session({ database, defaultAccessMode: neo4j.session.READ, fetchSize: 10_000 });
  // The read-only transaction needs no commit, and ends when the driver closes its connection.
  const close = () => driver.close();
  try {
    const transaction = await session.beginTransaction();
    return { spool: (query, path) => spool(transaction, query, path), close };
  } catch (error) {
    await close();
    throw error;
  }
}
