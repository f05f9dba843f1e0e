import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Request, Response } from 'express';
import type { Logger } from 'pino';
import { ProxiError } from '../../model/errors';
import { toFailure } from '../failures';
import { requestIdOf } from '../requests';

/** HTTP/1.0 ends a streamed body by closing the connection, so a cut feed would look like a whole one. */
export const canStream = (request: Request): boolean => request.httpVersion !== '1.0';

/**
 * Streams a CSV feed to the client. On a failure the connection is broken before HTTP's final chunk is sent, so the
 * client can tell that the feed is incomplete.
 */
export async function stream(text: AsyncIterable<string>, response: Response, log: Logger): Promise<void> {
  async function* logged() {
    try {
      yield* text;
    } catch (error) {
      const requestId = requestIdOf(response);
      if (!response.destroyed)
        log.warn({ requestId, ...toFailure(error, log, requestId) }, 'feed broken off');
      throw error;
    }
  }
  // A failure to produce the feed was logged above. Any other error means that the client has disconnected, which the
  // request log already shows as status 499.
  await pipeline(logged, response).catch(() => undefined);
}

/**
 * Buffers a whole CSV feed and then sends it with a Content-Length. A failure can thus still get an error status, and a
 * client can detect a truncated download.
 */
export async function sendWhole(text: AsyncIterable<string>, response: Response, mostMb: number) {
  const chunks: Buffer[] = [];
  let length = 0;
  async function collect(source: AsyncIterable<string | Buffer>) {
    for await (const chunk of source) {
      chunks.push(Buffer.from(chunk));
      length += Buffer.byteLength(chunk);
      if (length <= mostMb * 2 ** 20) continue;
      throw new ProxiError(
        'LIMIT_EXCEEDED',
        `Over HTTP/1.0 a feed is held in memory, and this one is larger than ${mostMb} MB (PROXI_MAX_REQUEST_MB). ` +
          'Ask for fewer rows, or use HTTP/1.1. In nginx, set "proxy_http_version 1.1".',
      );
    }
  }
  // The compression middleware would remove the Content-Length header, so the feed is compressed here instead.
  const isGzip = Boolean(response.req.acceptsEncodings('gzip'));
  await (isGzip ? pipeline(text, createGzip(), collect) : collect(text));
  if (isGzip) response.set('Content-Encoding', 'gzip');
  response.vary('Accept-Encoding').set('Content-Length', String(length));
  for (const chunk of chunks) response.write(chunk);
  response.end();
}
