import type { Driver, Result, Session, SessionMode } from 'neo4j-driver';
import { ProxiError } from '../../model/errors';
import { unlessAborted } from '../../runtime/abort';
import { neo4jDriver } from '../../runtime/neo4j-driver';
import { cypher } from './cypher';
import { fromDriver, isFromNeo4j, neo4jRefusal } from './driver-errors';
import { type ReportIncident, warnOfIncident } from './incidents';
import { roomWithin } from './transaction-size';

export interface Neo4jAddress {
  uri: string;
  username: string;
  password: string;
  database?: string;
}

export type QueryParameters = Record<string, unknown>;

/** Runs the named query from the cypher folder, and returns its rows. */
export type RunQuery = <Row>(name: string, parameters?: QueryParameters) => Promise<Row[]>;

/** Throws unless Neo4j's disk has room for this many bytes more. */
export type CheckDisk = (bytes: number) => void;

export interface QueryOptions {
  signal?: AbortSignal;
  /** If this is set, a cluster's leader answers, because another member may not have the last change yet. */
  latest?: boolean;
}

export class Neo4jConnection {
  room = roomWithin();
  private readonly driver: Driver;
  /**
   * The bookmarks record the leader's last answer. Other members of a cluster wait until they have caught up with them.
   */
  private readonly bookmarks = new Set<string>();

  constructor(
    readonly address: Neo4jAddress,
    private readonly onQuery?: (name: string) => void,
    private readonly report: ReportIncident = warnOfIncident,
    private readonly checkDisk?: CheckDisk,
  ) {
    this.driver = driverFor(address);
  }

  /** Returns the server's name and version, such as "Neo4j/5.26.30". */
  async agent(): Promise<string> {
    try {
      return (await this.driver.getServerInfo({ database: this.address.database })).agent ?? '';
    } catch (error) {
      throw fromDriver(error);
    }
  }

  /** Streams a query's rows. Aborting resets the connection, which ends the query in Neo4j too. */
  stream<Row>(
    name: string,
    parameters: QueryParameters,
    onRow: (row: Row) => void,
    options: QueryOptions = {},
  ): Promise<void> {
    return this.inSession(options.latest ? 'WRITE' : 'READ', (session) => {
      options.signal?.throwIfAborted();
      this.onQuery?.(name);
      return unlessAborted(consume(session.run(cypher(name), parameters), onRow), options.signal);
    });
  }

  async read<Row>(name: string, parameters: QueryParameters = {}, options?: QueryOptions): Promise<Row[]> {
    const rows: Row[] = [];
    await this.stream<Row>(name, parameters, (row) => rows.push(row), options);
    return rows;
  }

  /**
   * Streams a query's rows, and returns the rows of a second query, `check`, that runs right after it. Both are sent at
   * once in one transaction, so the check costs no round trip and is answered by the same member of a cluster.
   */
  streamAndCheck<Row, Check>(
    name: string,
    parameters: QueryParameters,
    onRow: (row: Row) => void,
    check: string,
    signal: AbortSignal,
  ): Promise<Check[]> {
    return this.inSession('READ', async (session) => {
      signal.throwIfAborted();
      const transaction = session.beginTransaction();
      const checked: Check[] = [];
      for (const query of [name, check]) this.onQuery?.(query);
      const both = Promise.all([
        consume(transaction.run(cypher(name), parameters), onRow),
        consume<Check>(transaction.run(cypher(check)), (row) => checked.push(row)),
        transaction,
      ]);
      await unlessAborted(both, signal);
      return checked;
    });
  }

  readonly latest: RunQuery = (name, parameters) => this.read(name, parameters, { latest: true });

  isDiskFull(): boolean {
    try {
      this.checkDisk?.(0);
      return false;
    } catch (error) {
      if (error instanceof ProxiError) return true;
      throw error;
    }
  }

  /** Runs a `transaction` that changes data, unless the disk is nearly full. */
  async write<Outcome>(work: (run: RunQuery) => Promise<Outcome>, signal?: AbortSignal): Promise<Outcome> {
    this.checkDisk?.(0);
    try {
      return await this.transaction(work, signal);
    } catch (error) {
      // Neo4j's errors do not mention a full disk, so after a failed write the disk is checked, to report the real
      // cause.
      if (isFromNeo4j(error)) this.checkDisk?.(0);
      throw error;
    }
  }

  /**
   * Runs `work` in one transaction on the leader. The driver may run `work` again, so it must have no effect outside
   * Neo4j. Aborting ends the transaction even while it waits for a lock, but a commit under way may still land.
   */
  transaction<Outcome>(work: (run: RunQuery) => Promise<Outcome>, signal?: AbortSignal): Promise<Outcome> {
    return this.inSession('WRITE', (session) =>
      unlessAborted(
        session.executeWrite((transaction) =>
          work(async <Row>(name: string, parameters: QueryParameters = {}) => {
            const rows: Row[] = [];
            this.onQuery?.(name);
            await consume<Row>(transaction.run(cypher(name), parameters), (row) => rows.push(row));
            return rows;
          }),
        ),
        signal,
      ),
    );
  }

  close(): Promise<void> {
    return this.driver.close();
  }

  /**
   * Runs work in a session. The leader is sent no bookmarks, because after a restore it would wait for them for ever.
   * The bookmarks of its answer replace the earlier ones.
   */
  private async inSession<Outcome>(
    mode: SessionMode,
    work: (session: Session) => Promise<Outcome>,
  ): Promise<Outcome> {
    const held = [...this.bookmarks];
    // Rows are used as they arrive, so asking for them in batches would only add round trips.
    const session = this.driver.session({
      defaultAccessMode: mode,
      database: this.address.database,
      bookmarks: mode === 'READ' ? held : [],
      fetchSize: -1,
      notificationFilter: { minimumSeverityLevel: 'OFF' },
    });
    try {
      const outcome = await work(session);
      if (mode === 'WRITE') {
        for (const bookmark of held) this.bookmarks.delete(bookmark);
        for (const bookmark of session.lastBookmarks()) this.bookmarks.add(bookmark);
      }
      return outcome;
    } catch (error) {
      throw fromDriver(error);
    } finally {
      // The close is not awaited, because it would hang if Neo4j has stopped answering.
      session.close().catch((cause: unknown) => {
        this.report({ kind: 'close_failed', message: 'A session with Neo4j did not close.', cause });
      });
    }
  }
}

function driverFor({ uri, username, password }: Neo4jAddress): Driver {
  const neo4j = neo4jDriver();
  try {
    return neo4j.driver(uri, neo4j.auth.basic(username, password), {
      // Stored integers are keys and counts, which are far below 2^53. Times are stored as floats, and so arrive
      // exactly.
      disableLosslessIntegers: true,
      connectionTimeout: 5000,
      connectionAcquisitionTimeout: 15_000,
      // Load balancers drop idle connections silently, so the pool tests a connection that has been idle this long.
      connectionLivenessCheckTimeout: 30_000,
      // Three seconds suffice to retry after a deadlock or a change of cluster leader. The driver's default would keep
      // a failing write waiting for 30 seconds.
      maxTransactionRetryTime: 3000,
      telemetryDisabled: true,
    });
  } catch (error) {
    throw neo4jRefusal(
      /^bolt[^?]*\?/.test(uri)
        ? 'NEO4J_URI has routing options, which bolt:// does not take. Remove all from the "?" on, or use neo4j://.'
        : 'NEO4J_URI is not an address of Neo4j. Give one such as neo4j://localhost:7687.',
      error,
    );
  }
}

function consume<Row>(result: Result, onRow: (row: Row) => void): Promise<void> {
  return new Promise((resolve, reject: (error: Error) => void) => {
    result.subscribe({
      onNext(record) {
        try {
          onRow(record.toObject());
        } catch (error) {
          reject(error as Error);
        }
      },
      onCompleted: () => resolve(),
      onError: reject,
    });
  });
}
