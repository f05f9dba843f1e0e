import { finished } from 'node:stream/promises';
import type { Client, QueryResult, QueryResultRow } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { DatabaseUrl } from '../../input/queries/database-url';
import { beginLongTransaction, connectToPostgres } from '../../input/queries/postgres-connection';
import { ProxiError } from '../../model/errors';
import { unlessAborted } from '../../runtime/abort';

/**
 * PostgreSQL or the connection to it failed. The driver's error is not kept as a cause, since it can hold the
 * password.
 */
export class PostgresFailure extends ProxiError {
  readonly sqlState?: string;

  constructor(url: DatabaseUrl, lead: string, error: unknown) {
    const { message, code, detail } = error as Error & { code?: string; detail?: string };
    const said = url.withoutSecrets([message || code, detail].filter(Boolean).join('. '));
    super('STORE_REFUSED', `${lead}: ${said}`);
    this.sqlState = code;
  }
}

/** A session is one connection, whose errors are worded for users. Closing or losing it undoes an open transaction. */
export class PostgresSession {
  private lostTo?: Error;

  private constructor(
    private readonly client: Client,
    private readonly url: DatabaseUrl,
    private readonly signal: AbortSignal,
  ) {
    client.on('error', (error) => (this.lostTo ??= error));
  }

  static async during<Result>(
    url: DatabaseUrl,
    signal: AbortSignal,
    work: (session: PostgresSession) => Promise<Result>,
  ): Promise<Result> {
    const client = await connectToPostgres(url, signal).catch((error: unknown) => {
      signal.throwIfAborted();
      throw new PostgresFailure(url, 'Cannot connect to PostgreSQL', error);
    });
    return work(new PostgresSession(client, url, signal)).finally(() => client.end());
  }

  /**
   * Begins a transaction that searches only the system catalog, so that no user's function can replace a built-in
   * one.
   */
  async begin(): Promise<void> {
    await this.attempt(beginLongTransaction(this.client, 'ISOLATION LEVEL READ COMMITTED'));
    await this.query('SET LOCAL search_path = pg_catalog, pg_temp');
  }

  /**
   * Runs VACUUM with no statement timeout. VACUUM cannot run in a transaction, so the timeout is lifted for the whole
   * session. Behind a connection pooler, other clients share the session, so the timeout is left alone there. A pooler
   * is recognised by reporting a process id other than `pg_backend_pid()`.
   */
  async vacuum(optionsAndTables: string): Promise<void> {
    const { processID } = this.client as Client & { processID: number };
    await this.query("SELECT set_config('statement_timeout', '0', false) WHERE pg_backend_pid() = $1", [
      processID,
    ]);
    await this.query(`VACUUM ${optionsAndTables}`);
  }

  query<Row extends QueryResultRow>(sql: string, values?: unknown[]): Promise<QueryResult<Row>> {
    return this.attempt(this.client.query<Row>(sql, values));
  }

  copy(sql: string, bytes: Buffer): Promise<void> {
    if (this.lostTo) return this.attempt(Promise.reject(this.lostTo));
    const stream = this.client.query(copyFrom(sql));
    return this.attempt(finished(stream.end(bytes)));
  }

  private attempt<Result>(work: Promise<Result>) {
    const explained = work.catch((error: unknown) => {
      throw new PostgresFailure(this.url, 'PostgreSQL failed', this.lostTo ?? error);
    });
    return unlessAborted(explained, this.signal);
  }
}
