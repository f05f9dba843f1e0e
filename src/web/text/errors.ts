import type { RequestError } from '../client/request';

/** This table maps the API's argument names to the labels that the page uses for them. */
const LABELS: Partial<Record<string, string>> = {
  from: 'From',
  until: 'Before',
  maxHops: 'Hops',
  withinSeconds: 'Delay',
  windowSeconds: 'Test window',
  activeSince: 'Active since',
  count: 'How many seeds',
  keep: 'kept',
  exclude: 'left out',
  anyOf: 'either-or',
};

const PAGE_MESSAGES: Partial<Record<string, string>> = {
  SEARCH_TOO_LARGE: 'The Exhaustive algorithm reached its work limit before it could prove an answer.',
  STALE_CURSOR: 'The data has changed since this list was opened.',
};

/** Rewords an error from the server for a user who sees the page's controls and not the API's arguments. */
export function userMessage({ code, message }: RequestError): string {
  if (code !== 'BAD_USER_INPUT') return PAGE_MESSAGES[code] ?? message;
  return message.replace(/"([^"]*)"/g, (_, name: string) => `“${LABELS[name] ?? name}”`);
}
