import { neo4jUnavailable } from './driver-errors';

const TIMEOUT_MS = 5000;

/** Runs short work with a signal that aborts if Neo4j hangs. */
export async function withTimeout<Outcome>(
  work: (signal: AbortSignal) => Promise<Outcome>,
  waitMs = TIMEOUT_MS,
): Promise<Outcome> {
  const timeout = new AbortController();
  // After a long pause of this process, an answer that is already here is read before giving up.
  const timer = setTimeout(() => setImmediate(() => timeout.abort(neo4jUnavailable())), waitMs);
  try {
    return await work(timeout.signal);
  } finally {
    clearTimeout(timer);
  }
}
