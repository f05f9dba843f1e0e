import { isDeepStrictEqual } from 'node:util';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { CleanUp } from './clean-up';
import { type Neo4jAddress, Neo4jConnection } from './connection';
import { whyUnreachable } from './diagnose';
import { isUnavailable } from './driver-errors';
import type { Neo4jHost } from './host';
import type { ReportIncident } from './incidents';
import { ensureIndexes } from './indexes';
import { CellsReader } from './read-cells';
import { setUp } from './set-up';

/** This bundles an open connection to Neo4j with the helpers that use that connection. */
export interface OpenNeo4j {
  connection: Neo4jConnection;
  cleanUp: CleanUp;
  cells: CellsReader;
}

/** A link connects to Neo4j on first use, and reconnects after Neo4j has been restarted. */
export class Neo4jLink {
  private opening?: Promise<OpenNeo4j>;
  private opened?: OpenNeo4j;
  private reconnecting = false;
  private closed = false;
  /** A Neo4j that has restarted on a full disk may have lost indexes. */
  private areIndexesUnchecked = false;
  /** If the last attempt to reconnect found a lasting cause, requests get this error in place of "try again". */
  private lastingFailure: Error | null = null;

  constructor(
    private readonly host: Neo4jHost,
    private readonly report: ReportIncident,
    private readonly onQuery?: (name: string) => void,
    private readonly progress?: Progress,
  ) {}

  get isOpen(): boolean {
    return this.opening !== undefined;
  }

  /** Returns the connection if one has been made, without starting Neo4j. */
  get connection(): Neo4jConnection | undefined {
    return this.opened?.connection;
  }

  open(): Promise<OpenNeo4j> {
    if (this.closed) return Promise.reject(new ProxiError('CANCELLED', 'Proxi is stopping.'));
    return (this.opening ??= this.connect());
  }

  /** Runs `work` on the connection. If Neo4j fails, the call rejects at once and Proxi reconnects in the background. */
  async watch<Outcome>(work: (connection: Neo4jConnection) => Promise<Outcome>): Promise<Outcome> {
    const { connection } = await this.open();
    try {
      const outcome = await work(connection);
      this.lastingFailure = null;
      return outcome;
    } catch (error) {
      // Every store error leads to a reconnect, even one that looks permanent: Neo4j may have halted after a failed
      // write, or a restored backup may have another password.
      if (error instanceof ProxiError && error.code.startsWith('STORE_'))
        void this.reconnect(connection.address, error);
      throw (isUnavailable(error) && this.lastingFailure) || error;
    }
  }

  /** Like `watch`, but first rebuilds any index that Neo4j may have lost. */
  watchWrite<Outcome>(work: (connection: Neo4jConnection) => Promise<Outcome>): Promise<Outcome> {
    return this.watch(async (connection) => {
      if (this.areIndexesUnchecked) await ensureIndexes(connection);
      this.areIndexesUnchecked = false;
      return work(connection);
    });
  }

  interruptCleanUp(): void {
    this.opened?.cleanUp.interrupt();
  }

  async disconnect(): Promise<void> {
    const { opening } = this;
    this.opening = this.opened = undefined;
    // A failure to connect needs no report here, because the caller of `open` has received it.
    const [outcome] = await Promise.allSettled([opening]);
    if (outcome.status === 'rejected') return;
    outcome.value?.cleanUp.interrupt();
    await outcome.value?.connection.close();
  }

  /**
   * Waits for the background deletion of old data, runs `lastUse`, and disconnects. `leave` releases the local Neo4j,
   * and runs during the disconnect because it cancels any start of Neo4j that the disconnect would wait for.
   */
  async close(
    lastUse: () => Promise<void> | undefined,
    leave: () => Promise<void> | undefined,
  ): Promise<void> {
    this.closed = true;
    await this.opened?.cleanUp.finish();
    await lastUse();
    await Promise.all([this.disconnect(), leave()]);
  }

  private async connect(): Promise<OpenNeo4j> {
    const { report } = this;
    let connection;
    try {
      connection = new Neo4jConnection(await this.host.start(), this.onQuery, report, this.host.checkDisk);
      const { hasLeftovers, areIndexesUnchecked } = await setUp(connection, this.progress);
      this.areIndexesUnchecked = areIndexesUnchecked;
      const cleanUp = new CleanUp(connection, report);
      if (hasLeftovers) void cleanUp.unusedGenerations();
      return (this.opened = { connection, cleanUp, cells: new CellsReader(connection, report) });
    } catch (error) {
      this.opening = undefined;
      await connection?.close();
      throw (
        (connection && isUnavailable(error) && (await whyUnreachable(connection.address.uri, error))) || error
      );
    }
  }

  private async reconnect(lastAddress: Neo4jAddress, failure: ProxiError): Promise<void> {
    if (this.reconnecting || this.closed) return;
    this.reconnecting = true;
    const known = this.lastingFailure?.message;
    try {
      const address = await this.host.start();
      this.areIndexesUnchecked = true;
      this.lastingFailure = isUnavailable(failure) ? await whyUnreachable(address.uri, failure) : null;
      if (!isDeepStrictEqual(address, lastAddress)) await this.disconnect();
    } catch (error) {
      this.lastingFailure = error as Error;
    }
    if (this.lastingFailure && this.lastingFailure.message !== known)
      this.report({ kind: 'reconnect_failed', message: 'Neo4j stays away.', cause: this.lastingFailure });
    this.reconnecting = false;
  }
}
