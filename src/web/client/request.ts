import { fetchWithToken } from './token';

export interface Request {
  query: string;
  variables: unknown;
}

/** `code` is the server's error code, or UNREACHABLE or PROXY_REFUSED where the answer was not Proxi's. */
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

const PROXY_CAUSES: Partial<Record<number, string>> = {
  413: 'A proxy in front of Proxi refused the request as too large',
  502: 'A proxy in front of Proxi could not reach it',
  503: 'A proxy in front of Proxi has no server to pass the request to',
  504: 'A proxy in front of Proxi gave up waiting for its answer',
};

/** Describes a response that Proxi did not write, such as a proxy's error page. */
export function proxyError({ status }: Response): RequestError {
  const cause = PROXY_CAUSES[status] ?? 'Something in front of Proxi answered in its place';
  const mayPass = status >= 500 || status === 429;
  return new RequestError(mayPass ? 'UNREACHABLE' : 'PROXY_REFUSED', `${cause} (HTTP ${status}).`);
}

export const send = (url: string, init?: RequestInit): Promise<Response> =>
  fetchWithToken(url, init).catch(() => {
    throw new RequestError('UNREACHABLE', 'The server did not answer.');
  });

function failAsBroken(): never {
  throw new RequestError('UNREACHABLE', 'The connection broke before the whole answer had arrived.');
}

export const bodyOf = (response: Response): Promise<Blob> => response.blob().catch(failAsBroken);

export async function jsonOf<Value>(response: Response): Promise<Value> {
  // Chromium's developer tools cannot show a body that was read as a blob, so JSON is read as text.
  const text = await response.text().catch(failAsBroken);
  try {
    return JSON.parse(text) as Value;
  } catch {
    throw proxyError(response);
  }
}

/** Reads a body in GraphQL's format, which the upload routes use for their errors too. */
export async function resultOf<Data>(response: Response): Promise<Result<Data>> {
  const result = await jsonOf<Result<Data> | null>(response);
  if (!result?.data && !result?.errors?.[0]?.message) throw proxyError(response);
  return result;
}

export function errorIn({ errors: [error] = [] }: Result<unknown>): RequestError | undefined {
  return error && new RequestError(error.extensions?.code ?? '', error.message);
}

/** Resolves to the server's whole answer, even if that holds errors. */
export async function post<Data>(body: object, signal?: AbortSignal, headers = {}): Promise<Result<Data>> {
  const response = await send('graphql', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', ...headers },
    body: JSON.stringify(body),
    signal,
  });
  return resultOf(response);
}

export async function ask<Data>(request: Request, signal?: AbortSignal): Promise<Data> {
  const result = await post<Data>(request, signal);
  const error = errorIn(result);
  if (error) throw error;
  return result.data as Data;
}
