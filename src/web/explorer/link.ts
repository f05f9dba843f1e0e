import type { Request } from '../client/request';

// A linked query travels in the URL's fragment, which is never sent to the server. The query therefore meets no
// server's length limit, and its ids reach no log.

export function explorerAddress({ query, variables }: Request): string {
  return `graphiql#${new URLSearchParams({ query, variables: JSON.stringify(variables, null, 2) }).toString()}`;
}

export function linkedQuery(fragment: string): { query: string; variables: string } | undefined {
  const parameters = new URLSearchParams(fragment.slice(1));
  const query = parameters.get('query');
  return query ? { query, variables: parameters.get('variables') ?? '' } : undefined;
}
