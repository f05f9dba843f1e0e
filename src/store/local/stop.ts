import { type Claim, isLive, releaseClaim } from './claims';
import { removeFolder } from './files';
import type { Home } from './home';
import { sendSignal } from './processes';
import type { Steps } from './steps';
import { hasTornLog } from './transaction-logs';

const GRACE_MS = 30_000;

/** Stops the server, if one runs. Call it with the lock held. */
export function* stopServer(home: Home): Steps {
  // A server on its way down may still answer, so it is marked first, and nobody takes it over.
  for (const server of home.claims.live('server')) home.claims.changeRole(server, 'stopping');
  yield* finishStopping(home);
}

/** Clears what an interrupted stop or import left. Call it with the lock held. */
export function* clearInterruptedWork(home: Home): Steps {
  yield* finishStopping(home);
  if (home.claims.live('loader').length > 0) return;
  for (const importer of home.claims.live('importer')) yield* endProcess(importer, 'SIGKILL');
  removeFolder(home.scratch);
}

function* finishStopping(home: Home): Steps {
  // In an orderly stop Neo4j writes the start of a failed log entry a second time, and then cannot read its log.
  for (const server of home.claims.live('stopping'))
    yield* endProcess(server, hasTornLog(home) ? 'SIGKILL' : 'SIGTERM');
}

/** Signals a process and waits for its end. One that takes too long is killed; Neo4j recovers from that. */
export function* endProcess(claim: Claim, signal: NodeJS.Signals): Steps {
  const deadline = performance.now() + GRACE_MS;
  if (isLive(claim)) sendSignal(claim.pid, signal);
  while (isLive(claim)) {
    if (performance.now() > deadline) sendSignal(claim.pid, 'SIGKILL');
    yield 25;
  }
  releaseClaim(claim);
}
