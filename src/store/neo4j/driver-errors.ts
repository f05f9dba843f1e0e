import type { Neo4jError } from 'neo4j-driver';
import { ProxiError } from '../../model/errors';
import { neo4jDriver } from '../../runtime/neo4j-driver';

/** Makes the error for a temporary failure, after which a retry may succeed. */
export const neo4jUnavailable = (cause?: unknown): ProxiError =>
  new ProxiError('STORE_UNAVAILABLE', 'Neo4j cannot be reached just now. Try again shortly.', { cause });

/**
 * Makes the error for a failure that lasts until someone acts. Clients see the message, so it must name no address or
 * login.
 */
export const neo4jRefusal = (message: string, cause?: unknown): ProxiError =>
  new ProxiError('STORE_REFUSED', message, { cause });

export const isUnavailable = (error: unknown): boolean =>
  error instanceof ProxiError && error.code === 'STORE_UNAVAILABLE';

/** Returns the last part of Neo4j's status code, from a driver's error or from a ProxiError that wraps one. */
function titleOf(error: unknown): string {
  const original = error instanceof ProxiError ? error.cause : error;
  return original instanceof neo4jDriver().Neo4jError ? (original.code.split('.').at(-1) ?? '') : '';
}

export const isFromNeo4j = (error: unknown): boolean => titleOf(error) !== '';

/** A read is torn when it meets a node that a concurrent change has just deleted. */
export const isTornRead = (error: unknown): boolean => titleOf(error) === 'EntityNotFound';

export const retryingTornReads = <Rows>(read: () => Promise<Rows>): Promise<Rows> =>
  read().catch((error: unknown) => {
    if (isTornRead(error)) return retryingTornReads(read);
    throw error;
  });

export const isOutOfMemory = (error: unknown): boolean => /OutOfMemory|MemoryLimit/.test(titleOf(error));

// These failures are temporary, although Neo4j does not class them as transient.
const PASSING = new Set([
  'AuthorizationExpired',
  'LockClientStopped',
  'NotALeader',
  'Terminated',
  'TransactionNotFound',
  'InvalidBookmark',
  'InvalidBookmarkMixture',
]);

/** Translates a driver's error into a ProxiError. It goes by the status code, because Neo4j's wording may change. */
export function fromDriver(error: unknown): unknown {
  if (!(error instanceof neo4jDriver().Neo4jError)) return error;
  const refusal = refusalFor(error);
  if (refusal) return neo4jRefusal(refusal, error);
  const [, classification, category] = error.code.split('.') as (string | undefined)[];
  // A code without dots comes from the driver itself, and means that the connection failed.
  if (!category || classification === 'TransientError' || PASSING.has(titleOf(error)))
    return neo4jUnavailable(error);
  if (classification === 'ClientError' && (category === 'Statement' || category === 'Schema')) return error;
  return neo4jRefusal(
    `Neo4j failed with ${error.code}. Its own log says why; a full disk is a common cause.`,
    error,
  );
}

function refusalFor(error: Neo4jError): string | null {
  if (isOutOfMemory(error))
    return 'Neo4j ran out of memory. Give it a larger heap (PROXI_NEO4J_HEAP for the local one), or raise its db.memory.transaction.max.';
  const words = error.message.replace(/ for user .*/s, '').replace(/[.\s]+$/, '');
  switch (titleOf(error)) {
    case 'ForbiddenOnReadOnlyDatabase':
    case 'WriteOnReadOnlyAccessDatabase':
      return 'The Neo4j database is read-only, so nothing can be stored. Make it writable (see SHOW DATABASES), or point NEO4J_URI at one that is.';
    case 'Forbidden':
      return `The Neo4j user lacks a privilege (${words}). Grant it, or give the user the architect role.`;
    case 'CredentialsExpired':
      return "The Neo4j user's password has expired. Change it in Neo4j, and put the new one in NEO4J_PASSWORD.";
    case 'Unauthorized':
    case 'AuthenticationRateLimit':
    case 'TokenExpired':
      return 'Neo4j refused the login. Check NEO4J_USERNAME and NEO4J_PASSWORD.';
    case 'DatabaseNotFound':
      return 'Neo4j has no such database. Check NEO4J_DATABASE.';
    // Aura enforces a plan's size limit with a transaction hook.
    case 'TransactionHookFailed':
      return `Neo4j's host refused the write (${words}). If the database is full, move to a larger plan or store less: an import needs room for the old and the new dataset at once.`;
    case 'TransactionStartFailed':
      return "Neo4j has halted its database after an error such as a full disk. Proxi restarts the local Neo4j; for any other, mend what Neo4j's log names and restart it.";
    case 'TransactionTimedOut':
      return 'Neo4j ended a transaction that took too long. Raise its db.transaction.timeout.';
    default:
      return null;
  }
}
