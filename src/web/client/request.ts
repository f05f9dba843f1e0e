import { fetchWithToken } from './token';

export interface Request {
  query: string;
  variables: unknown;
}

/** `code` is the server's, or UNREACHABLE when nothing that Proxi wrote came back. */
export class RequestError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

interface Result<Data> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** The server's whole answer, errors and all. */
export async function post<Data>(body: object, signal?: AbortSignal, headers = {}): Promise<Result<Data>> {
  const response = await fetchWithToken('graphql', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', ...headers },
    body: JSON.stringify(body),
    signal,
  });
  return (await response.json()) as Result<Data>;
}

export async function ask<Data>(request: Request, signal?: AbortSignal): Promise<Data> {
  const { data, errors = [] } = await post<Data>(request, signal).catch((): Result<Data> => ({}));
  if (errors.length > 0) throw new RequestError(errors[0].extensions?.code ?? '', errors[0].message);
  if (!data) throw new RequestError('UNREACHABLE', 'The server did not answer.');
  return data;
}
