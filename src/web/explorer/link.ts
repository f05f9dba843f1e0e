import type { Request } from '../client/request';

// A linked query travels in the URL's fragment, which is never sent to the server. The query therefore meets no
// server's length limit, and its ids reach no log.

/** The explorer's address repeats the page's query string, so that "Back to Proxi" returns to the same view. */
export function explorerAddress(request?: Request): string {
  const address = `graphiql${location.search}`;
  if (!request) return address;
  const variables = JSON.stringify(request.variables, null, 2);
  return `${address}#${new URLSearchParams({ query: request.query, variables }).toString()}`;
}

export function linkedQuery(fragment: string): { query: string; variables: string } | undefined {
  const parameters = new URLSearchParams(fragment.slice(1));
  const query = parameters.get('query');
  return query ? { query, variables: parameters.get('variables') ?? '' } : undefined;
}
