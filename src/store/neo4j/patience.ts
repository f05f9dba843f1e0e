import { neo4jUnavailable } from './driver-errors';

const PATIENCE_MS = 5000;

/** Runs short work with a signal that aborts if Neo4j hangs. */
export async function withPatience<Outcome>(
  work: (signal: AbortSignal) => Promise<Outcome>,
  waitMs = PATIENCE_MS,
): Promise<Outcome> {
  const patience = new AbortController();
  // After a long pause of this process, an answer that is already here is read before giving up.
  const timer = setTimeout(() => setImmediate(() => patience.abort(neo4jUnavailable())), waitMs);
  try {
    return await work(patience.signal);
  } finally {
    clearTimeout(timer);
  }
}
