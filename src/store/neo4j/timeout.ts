import { neo4jUnavailable } from './driver-errors';

const TIMEOUT_MS = 5000;

/** Runs a short query with a signal that aborts if Neo4j does not answer in time. */
export async function withTimeout<Outcome>(
  work: (signal: AbortSignal) => Promise<Outcome>,
  waitMs = TIMEOUT_MS,
): Promise<Outcome> {
  const timeout = new AbortController();
  // If this process was busy, the answer may be waiting already. `setImmediate` lets it be read before the abort.
  const timer = setTimeout(() => setImmediate(() => timeout.abort(neo4jUnavailable())), waitMs);
  try {
    return await work(timeout.signal);
  } finally {
    clearTimeout(timer);
  }
}
