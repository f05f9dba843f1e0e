import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, escapeIdentifier } from 'pg';
import { FileFault } from '../../input/problems';
import { DatabaseUrl } from '../../input/queries/database-url';
import { badInput, ProxiError } from '../../model/errors';
import { indexableId, withoutNul } from '../ids';
import { PUBLISHED_NAMES } from '../tables';
import { type AppendRows, type Publisher, type PublishTarget, WAITING_FOR_TURN } from '../target';
import { checkPrivileges } from './privileges';
import { PostgresFailure, PostgresSession } from './session';
import { findExistingTables, type ExistingTables } from './existing-tables';
import { TableSql } from './table-sql';

// A publication is one transaction, and changes existing tables only by DELETE, UPDATE and INSERT. Those block no
// reader and leave every snapshot whole, and the tables stay the ones that users' views and grants refer to. TRUNCATE
// would block readers and show an older snapshot empty tables, and a swap would leave the views behind.
//
// A new table is filled first, and gets its keys afterwards. An existing table's new rows go to a temporary table,
// and only the difference is applied. So the dead rows, the work on indexes and the checks of foreign keys all grow
// with what changed, and not with the table.

const WRITING_SETTINGS = `
  SET LOCAL search_path TO DEFAULT; -- The database's triggers may name tables without their schema.
  SET LOCAL work_mem = '64MB';
  SET LOCAL enable_nestloop = off; -- The temporary tables have no indexes, so a misjudged loop would take hours.
  SET LOCAL jit = off`;

const MOST_NAME_BYTES = 63;
const LOCK_NOT_AVAILABLE = '55P03';
const LOCK_ATTEMPTS = 600;
const LOCK_PAUSE_MS = 100;

export class PostgresTarget implements PublishTarget {
  readonly name: string;
  readonly textForms = { id: indexableId, text: withoutNul };
  private readonly url: DatabaseUrl;

  constructor(
    url: string,
    private readonly schema: string,
  ) {
    // PostgreSQL silently truncates a name that is too long, so the tables could end up in another schema.
    if (schema === '' || Buffer.byteLength(schema) > MOST_NAME_BYTES || schema.startsWith('pg_'))
      throw badInput(`--schema must be 1 to ${MOST_NAME_BYTES} bytes long, and must not start with "pg_".`);
    try {
      this.url = new DatabaseUrl('TARGET', url);
    } catch (error) {
      throw error instanceof FileFault ? badInput(error.message) : error;
    }
    const { database, host, port } = addressOf(this.url);
    this.name = `the schema ${JSON.stringify(schema)} of ${JSON.stringify(database)} on ${host}:${port}`;
  }

  async check(signal: AbortSignal): Promise<void> {
    await PostgresSession.during(this.url, signal, async (session) => {
      await session.begin();
      await this.inspect(session);
      await session.query('COMMIT');
    });
  }

  replace<Result>(fill: (append: AppendRows) => Promise<Result>, publisher: Publisher): Promise<Result> {
    return PostgresSession.during(this.url, publisher.signal, async (session) => {
      const tables = await this.begin(session, publisher);
      const { rowCount } = await session.query('SELECT FROM pg_namespace WHERE nspname = $1', [this.schema]);
      // CREATE SCHEMA IF NOT EXISTS is avoided, because it needs the right to create schemas even if the schema exists.
      if (rowCount === 0) await session.query(`CREATE SCHEMA ${escapeIdentifier(this.schema)}`);
      await session.query(tables.flatMap((table) => table.create).join(';'));
      const result = await fill((name, { bytes }) =>
        session.copy(tables[PUBLISHED_NAMES.indexOf(name)].copy, bytes),
      );

      // Foreign keys require that a row is deleted before the rows that it refers to, and inserted after them.
      const steps = [
        ...tables.toReversed().flatMap((table) => table.deleteGone.map((sql) => ({ table, sql }))),
        ...tables.flatMap((table) =>
          [...table.updateAndInsert, ...table.addKeys].map((sql) => ({ table, sql })),
        ),
      ];
      const changed = new Set<TableSql>();
      for (const [done, { table, sql }] of steps.entries()) {
        publisher.progress('Storing', done, steps.length);
        if ((await session.query(sql)).rowCount) changed.add(table);
      }
      await session.query('COMMIT');
      await vacuum(session, [...changed], publisher);
      publisher.progress('Storing', steps.length, steps.length);
      return result;
    });
  }

  private async inspect(session: PostgresSession): Promise<ExistingTables> {
    const existing = await findExistingTables(session, this.schema);
    await checkPrivileges(session, this.schema, existing);
    return existing;
  }

  /**
   * Opens the transaction, waits until no other publisher holds the schema, and adds any columns that the tables
   * lack.
   */
  private async begin(session: PostgresSession, { signal, notify }: Publisher): Promise<TableSql[]> {
    const turn = [createHash('sha256').update(`proxi ${this.schema}`).digest().readBigInt64BE().toString()];
    for (let attempt = 1; ; attempt++) {
      await session.begin();
      if ((await session.query('SELECT WHERE pg_try_advisory_xact_lock($1)', turn)).rowCount === 0) {
        notify(WAITING_FOR_TURN);
        await session.query('SELECT pg_advisory_xact_lock($1)', turn);
      }
      const existing = await this.inspect(session);
      await session.query(WRITING_SETTINGS);
      const tables = PUBLISHED_NAMES.map((name) => new TableSql(this.schema, name, existing.get(name)));
      const outdated = tables.find((table) => table.addColumns.length > 0);
      if (!outdated) return tables;
      if (await addColumns(session, outdated)) continue;
      const need = `This release adds columns to "${outdated.name}", which takes a moment when nobody reads it.`;
      if (attempt >= LOCK_ATTEMPTS)
        throw new ProxiError('BUSY', `${need} None came, so nothing was published.`);
      if (attempt % (LOCK_ATTEMPTS / 2) === 20) notify(`${need} Waiting for one.`);
      await sleep(LOCK_PAUSE_MS, undefined, { signal });
    }
  }
}

/** Completes a URL from the PG variables. The driver does that only in a client, so one is made but never connected. */
function addressOf(url: DatabaseUrl): Pick<Client, 'database' | 'host' | 'port'> {
  try {
    return new Client(url.text);
  } catch (error) {
    throw new PostgresFailure(url, 'The URL of the target cannot be used', error);
  }
}

/**
 * Adds a table's missing columns and commits at once, because ALTER TABLE blocks readers until the commit. If the table
 * is in use, the function returns false, because waiting for the lock would make new readers queue too.
 */
async function addColumns(session: PostgresSession, table: TableSql): Promise<boolean> {
  try {
    await session.query([`LOCK ${table.path} NOWAIT`, ...table.addColumns, 'COMMIT'].join(';'));
    return true;
  } catch (error) {
    if (!(error instanceof PostgresFailure) || error.sqlState !== LOCK_NOT_AVAILABLE) throw error;
    await session.query('ROLLBACK');
    return false;
  }
}

/**
 * Frees the dead rows for the next publication to reuse. The files are not shortened, as that would lock readers out.
 */
async function vacuum(session: PostgresSession, tables: TableSql[], { notify }: Publisher): Promise<void> {
  if (tables.length === 0) return;
  const paths = tables.map(({ path }) => path).join(', ');
  await session.vacuum(`(ANALYZE, SKIP_LOCKED, TRUNCATE false) ${paths}`).catch((error: unknown) => {
    if (!(error instanceof PostgresFailure)) throw error;
    notify(`Warning: the tables are published, but could not be vacuumed. ${error.message}`);
  });
}
