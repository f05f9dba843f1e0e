export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'UNKNOWN_ID'
  | 'UNKNOWN_FEATURE'
  | 'UNKNOWN_ATTRIBUTE'
  | 'BAD_CURSOR'
  | 'STALE_CURSOR'
  | 'SEARCH_TOO_LARGE'
  | 'LIMIT_EXCEEDED'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'BUSY'
  | 'DEADLINE_EXCEEDED'
  | 'CANCELLED'
  | 'STORE_UNAVAILABLE'
  | 'STORE_REFUSED'
  | 'BAD_FILE'
  | 'SETUP';

/** A ProxiError's message is written for users. Any other error is a bug, and its text is only logged. */
export class ProxiError extends Error {
  override readonly name = 'ProxiError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

export const badInput = (message: string): ProxiError => new ProxiError('BAD_USER_INPUT', message);

export function checkRange(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw badInput(`"${name}" must be a whole number from ${least} to ${most}, not ${value}.`);
}
