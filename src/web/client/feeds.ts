import { type Parameters, scopeParameters, toQueryString } from '../routing/address';
import type { Scope } from '../routing/route';
import { ask, bodyOf, proxyError, send } from './request';
import { saveFile } from './save-file';
import { storedToken } from './token';

export interface Feed {
  name: 'influencers' | 'explanations' | 'breakdown' | 'followers' | 'followups' | 'seeds' | 'plan';
  scope: Scope;
  parameters: Parameters;
}

export const feedUrl = ({ name, scope, parameters }: Feed): string =>
  `csv/${name}.csv${toQueryString([...parameters, ...scopeParameters(scope)])}`;

/** Fetches a feed and saves it as a file, because a plain link cannot send the token. */
export async function download(feed: Feed): Promise<void> {
  // A feed that refuses a token opens the browser's own login dialog, so a GraphQL request checks the token first.
  if (storedToken()) await ask({ query: '{ __typename }', variables: {} });
  const response = await send(feedUrl(feed));
  const body = await bodyOf(response);
  // A proxy's login page can come with the status 200, and must not be saved as the table.
  if (response.ok && body.type.startsWith('text/csv')) return saveFile(`${feed.name}.csv`, body);
  const message = /^[A-Z_]+: (.+)/s.exec(await body.text())?.[1];
  throw message ? new Error(message) : proxyError(response);
}
