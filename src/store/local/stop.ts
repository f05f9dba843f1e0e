import { type Claim, isLive, releaseClaim } from './claims';
import { removeFolder } from './files';
import type { Home } from './home';
import { sendSignal } from './processes';
import type { Steps } from './steps';
import { hasTornLog } from './transaction-logs';

const GRACE_MS = 30_000;

/** Stops the server, if one is running. The caller must hold the home's lock. */
export function* stopServer(home: Home): Steps {
  // A server may still answer while it shuts down, so it is marked first to keep other processes from joining it.
  for (const server of home.claims.live('server')) home.claims.changeRole(server, 'stopping');
  yield* finishStopping(home);
}

/** Finishes an interrupted stop and clears away an interrupted import. The caller must hold the home's lock. */
export function* clearInterruptedWork(home: Home): Steps {
  yield* finishStopping(home);
  if (home.claims.live('loader').length > 0) return;
  for (const importer of home.claims.live('importer')) yield* endProcess(importer, 'SIGKILL');
  removeFolder(home.scratch);
}

function* finishStopping(home: Home): Steps {
  // If the transaction log ends in a partial entry, Neo4j is killed outright. A clean shutdown would write the start of
  // that entry a second time, and leave the log unreadable.
  for (const server of home.claims.live('stopping'))
    yield* endProcess(server, hasTornLog(home) ? 'SIGKILL' : 'SIGTERM');
}

/** Signals a process and waits for it to end. A process that takes too long is killed, and Neo4j recovers from that. */
export function* endProcess(claim: Claim, signal: NodeJS.Signals): Steps {
  const deadline = performance.now() + GRACE_MS;
  if (isLive(claim)) sendSignal(claim.pid, signal);
  while (isLive(claim)) {
    if (performance.now() > deadline) sendSignal(claim.pid, 'SIGKILL');
    yield 25;
  }
  releaseClaim(claim);
}
