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
  /** What messages call it. */
  name: string;
  query: string;
  from: string;
  rowSecurity?: boolean;
}

/** The drivers are loaded only here, as that takes longer than reading a small folder does. */
function connect(url: DatabaseUrl): Promise<SourceDatabase> {
  const load = createRequire(__filename);
  return url.kind === 'Neo4j'
    ? (load('./neo4j-source') as typeof neo4jSource).connectToNeo4j(url)
    : (load('./postgres-source') as typeof postgresSource).openPostgresSource(url);
}

/** Only the driver's words are passed on, since its error objects may hold the URL. */
function toDatabaseFault(what: string, url: DatabaseUrl, error: unknown): FileFault {
  if (error instanceof FileFault) return error;
  const { message, hint, errors } = error as { message: string; hint?: string; errors?: Error[] };
  // With several addresses for one host, Node gives an error for each and no message of its own.
  const said = [message || errors?.[0]?.message, hint].filter(Boolean).join('. ');
  return new FileFault(`${what} ${url.kind} at ${url.variable}: ${url.withoutSecrets(said).trim()}`);
}

/**
 * Runs the queries one straight after another, in one transaction for each database. That gives the tables one
 * snapshot, and keeps no transaction waiting while their rows are checked.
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
