import type { ErrorRequestHandler, Response } from 'express';
import type { Logger } from 'pino';
import { type ErrorCode, ProxiError } from '../model/errors';
import type { RuntimeSettings } from '../runtime/settings';
import { requestIdOf } from './requests';

/** A failure is the part of an error that a client may see. */
export interface Failure {
  code: ErrorCode | 'INTERNAL_SERVER_ERROR' | 'BAD_REQUEST' | 'NOT_FOUND';
  message: string;
}

export const RETRY_AFTER_SECONDS = '1';

const STATUS: Partial<Record<Failure['code'], number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  SEARCH_TOO_LARGE: 422,
  INTERNAL_SERVER_ERROR: 500,
  STORE_REFUSED: 500,
  BUSY: 503,
  CANCELLED: 503,
  STORE_UNAVAILABLE: 503,
  DEADLINE_EXCEEDED: 504,
};

export const statusOf = (code: string): number => STATUS[code as Failure['code']] ?? 400;

/**
 * Converts an error to a failure, hiding any message that was not written for clients, and logs the errors
 * that an operator must act on.
 */
export function toFailure(error: unknown, log: Logger, requestId?: string): Failure {
  const known = error instanceof ProxiError ? error : null;
  if (!known || known.code === 'SETUP' || known.code === 'STORE_REFUSED')
    log.error({ requestId, err: error }, 'request failed');
  // A setup error's message names files on the server, so clients get a general one.
  if (known?.code === 'SETUP')
    return {
      code: 'STORE_REFUSED',
      message: "Neo4j cannot be started. The server's log says why, and what to do.",
    };
  return known
    ? { code: known.code, message: known.message }
    : {
        code: 'INTERNAL_SERVER_ERROR',
        message: "Something went wrong inside Proxi. The server's log has the details.",
      };
}

export const failureBody = ({ code, message }: Failure) => ({ errors: [{ message, extensions: { code } }] });

/** Sends a failure as a GraphQL error, or as plain text for a feed, because BI tools show the body as it is. */
export function sendFailure(response: Response, { code, message }: Failure, status = statusOf(code)): void {
  response.status(status).removeHeader('ETag');
  if (statusOf(code) === 503) response.set('Retry-After', RETRY_AFTER_SECONDS);
  if (response.req.path.startsWith('/csv/')) response.type('text/plain').send(`${code}: ${message}\n`);
  else response.json(failureBody({ code, message }));
}

export const tooLargeFailure = ({ PROXI_MAX_BODY_BYTES }: RuntimeSettings): Failure => ({
  code: 'LIMIT_EXCEEDED',
  message: `The body is larger than ${PROXI_MAX_BODY_BYTES} bytes (PROXI_MAX_BODY_BYTES).`,
});

export function failureHandler(settings: RuntimeSettings, log: Logger): ErrorRequestHandler {
  return (error: Error & { status?: number; type?: string }, _request, response, next) => {
    if (error.type === 'entity.too.large') {
      sendFailure(response, tooLargeFailure(settings), 413);
    } else if (error.status && error.status < 500) {
      const message =
        error.type === 'entity.parse.failed' ? 'The body is not valid JSON.' : 'The request is malformed.';
      sendFailure(response, { code: 'BAD_REQUEST', message }, error.status);
    } else if (response.headersSent) {
      next(error);
    } else {
      sendFailure(response, toFailure(error, log, requestIdOf(response)));
    }
  };
}
