import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { neo4jDriver } from '../../runtime/neo4j-driver';
import { byUsualTime, watchStage } from '../../runtime/stages';
import { type BoltState, type BoltLogin, probeBolt } from './bolt-probe';
import { type ChildCommand, startChild } from './child';
import { type Claim, isLive } from './claims';
import { markCreated, prepareData, readPassword, storeIdentity, USERNAME } from './data-folder';
import { adjustBallast, checkRoomToStart, checkRoomToWrite } from './disk-space';
import { readIfThere, writePrivately } from './files';
import type { Home, HomePaths } from './home';
import { causeIn, neo4jCommand } from './jvm';
import { choosePort } from './port';
import { describeRepair, refuseMixedHome, repairLogs } from './repair';
import { requestedPort, neo4jServerSettings } from './settings';
import { runSteps } from './steps';
import { clearInterruptedWork, stopServer } from './stop';
import { hasTornLog } from './transaction-logs';

interface StartOptions {
  signal: AbortSignal;
  notify?: (message: string) => void;
  warn: (message: string) => void;
  progress?: Progress;
  onServer: (server: Claim) => void;
}

interface Launch {
  port?: number;
  root?: string;
  answered?: boolean;
  /** The duration of the last start paces the progress bar of the next. */
  startMs?: number;
  /** This identifies the database files that Neo4j opened, so that Proxi can notice if they are replaced. */
  store?: string | null;
}

type ServerState = BoltState | 'ended';

const ATTEMPTS = 3;
const START_MINUTES = 10;
const FIRST_START_MS = 10_000;

/** Joins the running server or launches one, and waits until it answers. The caller must hold the home's lock. */
export async function ensureServer(
  home: Home,
  { signal, notify, warn, progress, onServer }: StartOptions,
): Promise<BoltLogin> {
  await runSteps(clearInterruptedWork(home));
  adjustBallast(home);
  if (!mayTakeOver(home)) await runSteps(stopServer(home));
  let isRepaired = false;
  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted();
    const running = home.claims.live('server').at(0);
    if (!running) notify?.('Starting Neo4j…');
    const began = performance.now();
    const server = running ?? (await launch(home, signal));
    onServer(server);
    const uri = `bolt://127.0.0.1:${lastLaunch(home).port}`;
    const connection = { uri, username: USERNAME, password: readPassword(home) };
    const usualMs = lastLaunch(home).startMs ?? FIRST_START_MS;
    const state = await watchStage(progress, 'Starting Neo4j', byUsualTime(usualMs), () =>
      settledState(home, server, connection, signal),
    );
    if (state === 'ready') {
      markCreated(home);
      adjustBallast(home);
      const startMs = running ? usualMs : Math.round(performance.now() - began);
      recordLaunch(home, { store: storeIdentity(home), ...lastLaunch(home), answered: true, startMs });
      return connection;
    }
    await runSteps(stopServer(home));
    adjustBallast(home);
    checkRoomToStart(home);
    // Neo4j can often recover by itself from a transaction log that ends in mid-write, so Proxi repairs the log only
    // after a start has failed.
    if (!running && !isRepaired && hasTornLog(home)) {
      warn(describeRepair(repairLogs(home)));
      isRepaired = true;
      continue;
    }
    // A full disk can make a sound database look damaged, so the disk is checked first and reported as the real cause.
    if (!running && state === 'damaged') checkRoomToWrite(home, 0);
    const output = readIfThere(home.log);
    // A retry can help if the Neo4j that failed was already running before this call, or if its port was taken as it
    // started.
    const mayRecover = running || output.includes('Address already in use');
    if (attempt >= ATTEMPTS || !mayRecover) throw new ProxiError('SETUP', failureMessage(home, state));
  }
}

function failureMessage(home: Home, state: Exclude<ServerState, 'ready'>): string {
  switch (state) {
    case 'ended': {
      const output = readIfThere(home.log);
      return /Invalid memory configuration|maximum heap|object heap|OutOfMemoryError/.test(output)
        ? 'Neo4j could not start within its memory: set PROXI_NEO4J_HEAP (512m or more) and PROXI_NEO4J_PAGECACHE to sizes that together fit this machine.'
        : `Neo4j did not start (${causeIn(output)}): see ${home.log}.`;
    }
    case 'silent':
      return `Neo4j did not answer within ${START_MINUTES} minutes: see ${home.log}.`;
    case 'wrong password':
      return `Neo4j refused the password in ${home.password}: delete that file, and Proxi sets a new one.`;
    case 'panicked':
    case 'damaged':
      return `Neo4j could not open its database (see ${join(home.root, 'logs', 'debug.log')}): restore ${home.data} from a copy, or delete it and import again.`;
  }
}

function recordLaunch(home: Home, launch: Launch): void {
  const text = JSON.stringify(launch);
  // The file is written only if its text changes, so that connecting to a running Neo4j works even on a full disk.
  if (text !== readIfThere(home.lastLaunch)) writePrivately(home.lastLaunch, text);
}

/** Returns false if the database was deleted or replaced while the server kept the old files open. */
export const hasLaunchedStore = (home: HomePaths): boolean => lastLaunch(home).store === storeIdentity(home);

function lastLaunch(home: HomePaths): Launch {
  try {
    return JSON.parse(readIfThere(home.lastLaunch)) as Launch;
  } catch {
    return {};
  }
}

function mayTakeOver(home: Home): boolean {
  const { port, root } = lastLaunch(home);
  const onWantedPort = (requestedPort() ?? port) === port || home.claims.live('user').length > 1;
  // A running Neo4j is not reused if its data folder has been moved, because it still looks for files at the old path.
  return root === home.root && onWantedPort && readPassword(home) !== '';
}

export const serverCommand = (root: string, settings: object): ChildCommand =>
  neo4jCommand(root, settings, [
    'org.neo4j.server.CommunityEntryPoint',
    `--home-dir=${root}`,
    `--config-dir=${join(root, 'conf')}`,
    '--console-mode',
  ]);

async function launch(home: Home, signal: AbortSignal): Promise<Claim> {
  const port = await choosePort(lastLaunch(home).port);
  signal.throwIfAborted();
  checkRoomToStart(home);
  const command = serverCommand(home.root, neo4jServerSettings(port));
  prepareData(home);
  refuseMixedHome(home);
  recordLaunch(home, { port, root: home.root, startMs: lastLaunch(home).startMs });
  const recorded: Claim[] = [];
  const child = startChild(command, (pid) => recorded.push(home.claims.add('server', pid)));
  child.unref();
  await once(child, 'spawn');
  return recorded[0];
}

async function settledState(
  home: Home,
  server: Claim,
  connection: BoltLogin,
  signal: AbortSignal,
): Promise<ServerState> {
  // The driver is slow to load, so it is loaded while Neo4j starts.
  neo4jDriver();
  const deadline = performance.now() + START_MINUTES * 60_000;
  while (isLive(server)) {
    // Another program may be listening on the port, so the password is sent only after Neo4j reports that it has the
    // port.
    const hasPort = lastLaunch(home).answered || readIfThere(home.log).includes('Bolt enabled on');
    const state = hasPort ? await probeBolt(connection) : 'silent';
    signal.throwIfAborted();
    if (state !== 'silent' || performance.now() > deadline) return state;
    await sleep(50);
  }
  return 'ended';
}
