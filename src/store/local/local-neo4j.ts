import { randomInt } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { byUsualTime, watchStage } from '../../runtime/stages';
import type { BoltLogin } from './bolt-probe';
import { type Claim, isLive, releaseClaim } from './claims';
import { swapIn } from './data-folder';
import { adjustBallast } from './disk-space';
import { onProcessEnd } from './exit-hook';
import { asFolderError, readIfThere, removeFolder } from './files';
import { type Home, openHome } from './home';
import { type BulkLoadOptions, runImporter, type WriteImporterFiles } from './importer';
import { fetchJars } from './jars';
import { findJava } from './prerequisites';
import { ensureServer } from './server';
import { runSteps, runStepsBlocking, type Steps } from './steps';
import { clearInterruptedWork, endProcess, stopServer } from './stop';

export { homeHasDatabase } from './data-folder';

type Notify = (message: string) => void;

export interface LocalNeo4jOptions {
  notify?: Notify;
  /** Receives messages that matter even if nobody watches the progress. */
  warn?: Notify;
  progress?: Progress;
  /** Arranges for `leave` to run if the process ends while it uses the home. Returns a function that cancels this. */
  atProcessEnd?: (leave: () => void) => () => void;
}

const USUAL_STOP_MS = 3000;
const FOLDER_REMEDY = 'check its permissions and free space, or choose another --home';

/** An instance stands for one user of a home's Neo4j. All users share one server, and the last to leave stops it. */
export class LocalNeo4j {
  private readonly left = new AbortController();
  private readonly cancelExitHook: () => void;
  private user: Claim;
  private loader?: Claim;
  private server?: Claim;
  private starting?: Promise<BoltLogin>;
  private leaving?: Promise<void>;

  /** Registers a user of the home, without starting the server. */
  static join(home: string, options: LocalNeo4jOptions = {}): Promise<LocalNeo4j> {
    return Promise.resolve()
      .then(() => new LocalNeo4j(openHome(home), options))
      .catch((error: unknown) => {
        throw asFolderError(error, home, FOLDER_REMEDY);
      });
  }

  private constructor(
    private readonly home: Home,
    private readonly options: LocalNeo4jOptions,
  ) {
    const { atProcessEnd = onProcessEnd } = options;
    adjustBallast(home);
    this.user = home.claims.add('user');
    writeFileSync(home.lastJoin, this.user.path);
    this.cancelExitHook = atProcessEnd(() => this.leaveAtExit());
  }

  /** Resolves once Neo4j answers queries. Calling it again restarts a server that has died or halted. */
  start(): Promise<BoltLogin> {
    this.starting ??= this.startServer().finally(() => (this.starting = undefined));
    return this.starting;
  }

  /** Tells whether the home has another user, in this process or in another. */
  isShared(): Promise<boolean> {
    return Promise.resolve(this.hasOtherUsers());
  }

  /** Returns the pid of the home's server, or null if none is running. */
  pid(): number | null {
    return this.home.claims.live('server').at(0)?.pid ?? null;
  }

  /**
   * Replaces the database by running the offline importer, and leaves the server stopped. If the home has another user,
   * or gains one meanwhile, it changes nothing and resolves to false.
   */
  async bulkLoad(write: WriteImporterFiles, options: BulkLoadOptions = {}): Promise<boolean> {
    const { home, left } = this;
    const { progress = this.options.progress, beforeSwap } = options;
    const signal = options.signal ? AbortSignal.any([left.signal, options.signal]) : left.signal;
    const lastJoin = readIfThere(home.lastJoin);
    // The import must not replace the database if another process is using Neo4j, or has used it since the import
    // began, because that process's changes would be lost.
    const undisturbed = () => !this.hasOtherUsers() && readIfThere(home.lastJoin) === lastJoin;
    if (!undisturbed()) return false;
    await this.prepare();
    return this.withScratch(async (scratch) => {
      const files = join(scratch, 'files');
      mkdirSync(files);
      const input = await write(files);
      signal.throwIfAborted();
      if (!undisturbed()) return false;
      const record = (pid: number) => home.claims.add('importer', pid);
      const staged = await runImporter(files, input, join(scratch, 'staging'), {
        signal,
        record,
        progress,
      });
      if (!undisturbed()) return false;
      await beforeSwap?.();
      return home.claims.whileLocked(signal, async () => {
        if (!undisturbed()) return false;
        await runSteps(stopServer(home));
        signal.throwIfAborted();
        swapIn(home, staged);
        return true;
      });
    });
  }

  /** Leaves the home. A start or a bulk load that is under way rejects with the code CANCELLED. */
  leave(): Promise<void> {
    this.leaving ??= watchStage(this.options.progress, 'Stopping Neo4j', byUsualTime(USUAL_STOP_MS), () =>
      runSteps(this.depart()),
    ).finally(this.cancelExitHook);
    return this.leaving;
  }

  private hasOtherUsers(): boolean {
    return this.home.claims.live('user').some((user) => user.path !== this.user.path);
  }

  private async prepare(): Promise<void> {
    this.left.signal.throwIfAborted();
    if (this.pid() === null) findJava();
    await fetchJars(this.left.signal, this.options.notify, this.options.progress);
  }

  private async startServer(): Promise<BoltLogin> {
    const { home } = this;
    const { notify, progress, warn = (message) => process.emitWarning(message) } = this.options;
    const { signal } = this.left;
    const onServer = (server: Claim) => (this.server = server);
    try {
      await this.prepare();
      return await home.claims.whileLocked(signal, async () => {
        await runSteps(this.killStrayServer());
        signal.throwIfAborted();
        // If the data folder was replaced, the file that registers this process as a user of Neo4j is gone, and is
        // written again.
        if (!home.claims.live('user').some(({ path }) => path === this.user.path))
          this.user = home.claims.add('user');
        return ensureServer(home, { signal, notify, warn, progress, onServer });
      });
    } catch (error) {
      signal.throwIfAborted();
      throw asFolderError(error, home.root, FOLDER_REMEDY);
    }
  }

  private async withScratch(load: (scratch: string) => Promise<boolean>): Promise<boolean> {
    const { home } = this;
    const { signal } = this.left;
    const loader = await home.claims.whileLocked(signal, async () => {
      await runSteps(clearInterruptedWork(home));
      signal.throwIfAborted();
      return (this.loader = home.claims.add('loader'));
    });
    let scratch;
    try {
      mkdirSync(home.scratch, { recursive: true });
      scratch = mkdtempSync(join(home.scratch, 'load-'));
      return await load(scratch);
    } catch (error) {
      signal.throwIfAborted();
      throw asFolderError(error, home.root, FOLDER_REMEDY);
    } finally {
      if (scratch) removeFolder(scratch);
      releaseClaim(loader);
    }
  }

  private *depart(): Steps {
    const { home } = this;
    this.left.abort(new ProxiError('CANCELLED', 'Proxi is stopping.'));
    releaseClaim(this.user);
    if (this.loader) releaseClaim(this.loader);
    yield* this.killStrayServer();
    while (existsSync(home.lastJoin) && !this.hasOtherUsers()) {
      const lock = home.claims.tryLock();
      if (!lock) {
        yield randomInt(20, 100);
        continue;
      }
      try {
        if (this.hasOtherUsers()) return;
        yield* stopServer(home);
        return yield* clearInterruptedWork(home);
      } finally {
        releaseClaim(lock);
      }
    }
  }

  /**
   * Kills a server whose claim was lost because its home was deleted, moved or replaced. In an orderly stop, that
   * server would write into whichever files now have its paths. Neo4j recovers from a kill.
   */
  private *killStrayServer(): Steps {
    const { server, home } = this;
    if (!server || !isLive(server)) return;
    // A stopping server's marker file is renamed from 'server' to 'stopping'. Listing them in that order finds the
    // server even if the rename happens between the two reads.
    const recorded = [...home.claims.live('server'), ...home.claims.live('stopping')];
    if (!recorded.some(({ pid }) => pid === server.pid)) yield* endProcess(server, 'SIGKILL');
  }

  private leaveAtExit(): void {
    // The process is ending, so any asynchronous work that holds the lock will never release it.
    for (const lock of this.home.claims.live('lock')) if (lock.pid === process.pid) releaseClaim(lock);
    runStepsBlocking(this.depart());
  }
}
