import { createRequire } from 'node:module';
import { badFile, FileFault, toProblem } from '../problems';
import type { ScratchFolder } from '../scratch-folder';
import type { TableName } from '../settings';
import { DatabaseUrl } from './database-url';
import type * as neo4jSource from './neo4j-source';
import type * as postgresSource from './postgres-source';
import type { SourceDatabase } from './source-database';
import { SpooledRows } from './spooled-rows';

export interface DatabaseQuery {
  table: TableName;
  /** Messages refer to the query by this name. */
  name: string;
  query: string;
  from: string;
  rowSecurity?: boolean;
}

/** Loads a driver only when it is needed, because loading it takes longer than reading a small folder. */
function connect(url: DatabaseUrl): Promise<SourceDatabase> {
  const load = createRequire(__filename);
  return url.kind === 'Neo4j'
    ? (load('./neo4j-source') as typeof neo4jSource).connectToNeo4j(url)
    : (load('./postgres-source') as typeof postgresSource).openPostgresSource(url);
}

/** Passes on only the text of a driver's error, since the error object may contain the URL and its password. */
function toDatabaseFault(what: string, url: DatabaseUrl, error: unknown): FileFault {
  if (error instanceof FileFault) return error;
  const { message, hint, errors } = error as { message: string; hint?: string; errors?: Error[] };
  // If a host has several addresses and all fail, Node throws an AggregateError with no message, so its first error is
  // used.
  const said = [message || errors?.[0]?.message, hint].filter(Boolean).join('. ');
  return new FileFault(`${what} ${url.kind} at ${url.variable}: ${url.withoutSecrets(said).trim()}`);
}

/**
 * Runs all queries and saves their rows before any row is checked. Each database gets one transaction, so its tables
 * come from one snapshot and the transaction stays short.
 */
export async function fetchTables(
  queries: DatabaseQuery[],
  scratch: ScratchFolder,
): Promise<Map<TableName, SpooledRows>> {
  const tables = new Map<TableName, SpooledRows>();
  const databases = new Map<string, SourceDatabase>();
  async function fetch({ query, from, rowSecurity }: DatabaseQuery): Promise<SpooledRows> {
    const [url, path] = [new DatabaseUrl(from), scratch.newPath()];
    const failing = (what: string) => (error: unknown) => {
      throw toDatabaseFault(what, url, error);
    };
    const database = databases.get(url.text) ?? (await connect(url).catch(failing('Cannot connect to')));
    databases.set(url.text, database);
    const columns = await database.spool(query, path, rowSecurity).catch(failing('It failed in'));
    return new SpooledRows(url.kind, path, columns);
  }
  try {
    for (const query of queries) {
      const rows = await fetch(query).catch((error: unknown) => {
        throw badFile([toProblem(query.name, error)]);
      });
      tables.set(query.table, rows);
    }
    return tables;
  } finally {
    await Promise.all([...databases.values()].map((database) => database.close()));
  }
}
