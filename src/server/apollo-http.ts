import { type ApolloServer, type BaseContext, HeaderMap } from '@apollo/server';
import type { Request, Response } from 'express';
import { searchOf } from './json-body';
import type { HttpAnswer } from './kept-answers';

// A small Buffer is a slice of a shared pool, and a cached one would keep the whole pool alive. TextEncoder
// allocates only the bytes of the text.
const encoder = new TextEncoder();

/**
 * Returns Apollo's answer without sending it, so that it can be cached. Apollo's Express integration would
 * send it at once.
 */
export async function askApollo<Context extends BaseContext>(
  apollo: ApolloServer<Context>,
  request: Request,
  context: Context,
): Promise<HttpAnswer> {
  const given = new HeaderMap();
  for (const [name, value = ''] of Object.entries(request.headers)) given.set(name, String(value));
  const { status, headers, body } = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: {
      method: request.method,
      headers: given,
      search: searchOf(request),
      body: request.body,
    },
    context: () => Promise.resolve(context),
  });
  if (body.kind !== 'complete') throw new Error('An answer came in parts, which this schema never asks for.');
  return { status: status ?? 200, headers: [...headers], body: encoder.encode(body.string) };
}

export function sendAnswer(response: Response, { status, headers, body }: HttpAnswer): void {
  response.statusCode = status;
  response.setHeader('Cache-Control', 'no-store');
  for (const [name, value] of headers) response.setHeader(name, value);
  response.setHeader('Content-Length', body.length);
  // An application that embeds Proxi may wrap `end` with middleware that expects a Buffer.
  response.end(Buffer.from(body.buffer, body.byteOffset, body.length));
}
