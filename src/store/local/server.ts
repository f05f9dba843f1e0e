import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { auth, driver as connect, Neo4jError } from 'neo4j-driver';
import { ProxiError } from '../../errors';
import { startChild } from './child';
import { isLive, type Claim } from './claims';
import { DATABASE, markCreated, prepareData, readPassword, USERNAME } from './data-folder';
import { readIfThere, writePrivately } from './files';
import type { Home } from './home';
import { causeIn, neo4jCommand } from './jvm';
import { choosePort } from './port';
import { requestedPort, serverSettings } from './settings';
import { runSteps } from './steps';
import { clearLeftovers, stopServer } from './stop';

export interface Connection {
  uri: string;
  username: string;
  password: string;
}

interface StartOptions {
  signal: AbortSignal;
  notify?: (message: string) => void;
  onServer: (server: Claim) => void;
}

const START_MINUTES = 10;

/** Shares the running server or launches one, and waits until it answers. Call it with the lock held. */
export async function ensureServer(
  home: Home,
  { signal, notify, onServer }: StartOptions,
): Promise<Connection> {
  await runSteps(clearLeftovers(home));
  if (!mayTakeOver(home)) await runSteps(stopServer(home));
  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted();
    const running = home.claims.live('server').at(0);
    if (!running) notify?.('Starting Neo4j…');
    const server = running ?? (await launch(home, signal));
    onServer(server);
    const uri = `bolt://127.0.0.1:${lastLaunch(home).port}`;
    const connection = { uri, username: USERNAME, password: readPassword(home) };
    if (await comesUp(home, server, connection, signal)) {
      markCreated(home);
      return connection;
    }
    // Another try helps if the server was already dying, or lost its port while it started.
    const output = readIfThere(home.log);
    if (attempt < 3 && (running || output.includes('Address already in use'))) continue;
    throw new ProxiError('SETUP', `Neo4j did not start (${causeIn(output)}): see ${home.log}.`);
  }
}

function lastLaunch(home: Home): { port?: number; root?: string } {
  try {
    return JSON.parse(readIfThere(home.lastLaunch)) as object;
  } catch {
    return {};
  }
}

function mayTakeOver(home: Home): boolean {
  const { port, root } = lastLaunch(home);
  const onWantedPort = (requestedPort() ?? port) === port || home.claims.live('user').length > 1;
  // The server of a moved home still looks for its files at the old path.
  return root === home.root && onWantedPort && readPassword(home) !== '';
}

async function launch(home: Home, signal: AbortSignal): Promise<Claim> {
  const port = await choosePort(lastLaunch(home).port);
  signal.throwIfAborted();
  const command = neo4jCommand(home.root, serverSettings(port), [
    'org.neo4j.server.CommunityEntryPoint',
    `--home-dir=${home.root}`,
    `--config-dir=${join(home.root, 'conf')}`,
    '--console-mode',
  ]);
  prepareData(home);
  writePrivately(home.lastLaunch, JSON.stringify({ port, root: home.root }));
  const recorded: Claim[] = [];
  const child = startChild(command, (pid) => recorded.push(home.claims.add('server', pid)));
  child.unref();
  await once(child, 'spawn');
  return recorded[0];
}

/** Whether the server answers before it ends. */
async function comesUp(home: Home, server: Claim, connection: Connection, signal: AbortSignal) {
  const deadline = performance.now() + START_MINUTES * 60_000;
  while (isLive(server)) {
    // Until Neo4j says that it has the port, whatever listens there must not see the password.
    const listens = readIfThere(home.log).includes('Bolt enabled on');
    if (listens && (await answers(home, connection))) return true;
    signal.throwIfAborted();
    if (performance.now() > deadline) {
      await runSteps(stopServer(home));
      throw new ProxiError('SETUP', `Neo4j did not answer within ${START_MINUTES} minutes: see ${home.log}.`);
    }
    await sleep(100);
  }
  return false;
}

async function answers(home: Home, { uri, username, password }: Connection): Promise<boolean> {
  const limits = { connectionTimeout: 2000, connectionAcquisitionTimeout: 5000 };
  const driver = connect(uri, auth.basic(username, password), limits);
  try {
    await driver.session({ database: DATABASE }).run('RETURN 1');
    return true;
  } catch (error) {
    if (!(error instanceof Neo4jError)) throw error;
    if (error.code.startsWith('Neo.ClientError.Security.')) {
      throw new ProxiError(
        'SETUP',
        `Neo4j refused the password in ${home.password}: delete that file, and Proxi sets a new one.`,
      );
    }
    if (error.code.endsWith('.DatabaseUnavailable')) {
      throw new ProxiError(
        'SETUP',
        `Neo4j could not open its database (see ${join(home.root, 'logs', 'debug.log')}): restore ${home.data} from a copy, or delete it and import again.`,
      );
    }
    return false;
  } finally {
    await driver.close();
  }
}
