import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Client, QueryConfig } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import type { DatabaseUrl } from './database-url';
import { beginLongTransaction, connectToPostgres } from './postgres-connection';
import { refuseBareUser } from './session-words';
import type { SourceDatabase } from './source-database';

/** These settings make every server write values the same way, whatever its defaults are. */
const VALUE_FORMATS = `
  SET LOCAL client_encoding = 'UTF8';
  SET LOCAL TimeZone = 'UTC';
  SET LOCAL DateStyle = 'ISO';
  SET LOCAL extra_float_digits = 3`;

const ROW_SECURITY_ADVICE =
  'To read every row, connect as a role with BYPASSRLS. To read only the rows that this role may see, ' +
  'add "rowSecurity": true beside "from" in dataset.json.';

const KINDS = `
  SELECT CASE typcategory WHEN 'A' THEN 'array' ELSE typname::text END AS kind
  FROM unnest($1::oid[]) WITH ORDINALITY AS wanted (id, place) JOIN pg_catalog.pg_type ON pg_type.oid = id
  ORDER BY place`;

function cellOf(column: string, kind: string): { sql: string; isJson: boolean } {
  const json = (sql: string) => ({ sql, isJson: true });
  if (kind === 'array') return json(`to_json(ARRAY(SELECT unnest(${column}::text[])))`);
  if (kind === 'json' || kind === 'jsonb') {
    const items = `to_json(ARRAY(SELECT ${kind}_array_elements_text(${column})))`;
    return json(
      `CASE ${kind}_typeof(${column}) WHEN 'array' THEN ${items} ELSE to_json(${column} #>> '{}') END`,
    );
  }
  // Without the cast to text, COPY would write `t` for true and pad a char(n) with spaces.
  return { sql: kind === 'bool' || kind === 'bpchar' ? `${column}::text` : column, isJson: false };
}

async function spool(client: Client, query: string, path: string) {
  refuseBareUser(query);
  const subquery = `(\n${query.replace(/;\s*(--.*\s*)*$/, '')}\n) AS result`;
  // This trial run finds the query's columns. PostgreSQL's extended protocol accepts only one statement, so it also
  // rejects a query that adds `; COMMIT` to leave the read-only transaction.
  const probe = { text: `SELECT * FROM ${subquery} LIMIT 0`, queryMode: 'extended' } as QueryConfig;
  const { fields } = await client.query(probe);
  const kinds = await client.query<{ kind: string }>(KINDS, [fields.map(({ dataTypeID }) => dataTypeID)]);
  const names = fields.map((_, at) => `column${at}`);
  const cells = kinds.rows.map(({ kind }, at) => cellOf(names[at], kind));
  const select = `SELECT ${cells.map(({ sql }) => sql).join(', ')} FROM ${subquery} (${names.join(', ')})`;
  const copy = client.query(copyTo(`COPY (${select}) TO STDOUT (NULL '')`));
  await pipeline(copy, createWriteStream(path, { highWaterMark: 2 ** 20 }));
  return fields.map(({ name }, at) => ({ name, isJson: cells[at].isJson }));
}

/**
 * Rethrows a row-level security error with Proxi's advice, since PostgreSQL's own hint is to turn the protection off.
 */
function adviseOnRowSecurity(error: unknown): never {
  // A row-level security error is recognised by the server function that raised it (`routine`), because its message may
  // be translated and its code is shared by all permission errors.
  const { routine, message } = error as Error & { routine?: string };
  throw routine === 'check_enable_rls' ? new Error(`${message}. ${ROW_SECURITY_ADVICE}`) : error;
}

/** All tables are read from one snapshot. A time limit that the URL or PGOPTIONS asks for stays in force. */
export async function openPostgresSource(url: DatabaseUrl): Promise<SourceDatabase> {
  const client = await connectToPostgres(url);
  const isAskedFor = (setting: string) => `${url.text} ${process.env.PGOPTIONS}`.includes(setting);
  try {
    await beginLongTransaction(client, 'ISOLATION LEVEL REPEATABLE READ READ ONLY', isAskedFor);
    await client.query(VALUE_FORMATS);
  } catch (error) {
    await client.end();
    throw error;
  }
  return {
    async spool(query, path, rowSecurity = false) {
      // Turning row_security off bypasses no policy, but makes a query fail if a policy would filter its rows.
      await client.query(`SET LOCAL row_security = ${rowSecurity}`);
      return spool(client, query, path).catch(adviseOnRowSecurity);
    },
    close: () => client.end(),
  };
}
