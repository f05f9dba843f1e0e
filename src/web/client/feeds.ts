import { type Parameters, scopeParameters, toQueryString } from '../routing/address';
import type { Scope } from '../routing/route';
import { ask } from './request';
import { saveFile } from './save-file';
import { fetchWithToken, storedToken } from './token';

export interface Feed {
  name: 'influencers' | 'explanations' | 'breakdown' | 'followers' | 'followups' | 'seeds';
  scope: Scope;
  parameters: Parameters;
}

export const feedUrl = ({ name, scope, parameters }: Feed): string =>
  `csv/${name}.csv${toQueryString([...parameters, ...scopeParameters(scope)])}`;

/** Fetches a feed and saves it as a file, because a plain link cannot send the token. */
export async function download(feed: Feed): Promise<void> {
  // A feed that refuses a token opens the browser's own login dialog, so a GraphQL request checks the token first.
  if (storedToken()) await ask({ query: '{ __typename }', variables: {} });
  const response = await fetchWithToken(feedUrl(feed));
  if (!response.ok) throw new Error((await response.text()).replace(/^[A-Z_]+: /, ''));
  saveFile(`${feed.name}.csv`, await response.blob());
}
