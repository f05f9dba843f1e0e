import compression from 'compression';
import cors from 'cors';
import express, { type Express, type RequestHandler } from 'express';
import helmet from 'helmet';
import { ProxiError } from '../model/errors';
import { Access } from './access';
import { FEED_NAMES } from './csv/feed-rows';
import { feedHandler } from './csv/handler';
import { canStream } from './csv/send';
import { type Failure, failureHandler, sendFailure } from './failures';
import { GraphqlRunner } from './graphql';
import { assetPaths, inlineScriptHashes, pageRouter } from './page';
import { Deadline, trackRequests } from './requests';
import type { Services } from './services';
import { UPLOAD_ROUTES, uploadRouter } from './uploads/routes';

const READY_WITHIN_SECONDS = 10;
const feedPath = (name: string) => `/csv/${name}.csv`;
const ROUTES = new Set([
  '/',
  '/graphiql',
  '/graphql',
  '/healthz',
  '/readyz',
  '/metrics',
  ...FEED_NAMES.map(feedPath),
  ...UPLOAD_ROUTES,
]);

export const servedPaths = (): Set<string> => new Set([...ROUTES, ...assetPaths()]);

const securityHeaders = () =>
  helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        scriptSrc: ["'self'", ...inlineScriptHashes()],
        // The charts and the explorer set styles from script, and the explorer embeds its fonts.
        styleSrc: ["'self'", "'unsafe-inline'"],
        imgSrc: ["'self'", 'data:'],
        fontSrc: ["'self'", 'data:'],
        objectSrc: ["'none'"],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
      },
    },
    // Proxi speaks plain HTTP, so the Strict-Transport-Security header is left to the proxy that provides TLS.
    strictTransportSecurity: false,
  });

interface AppOptions {
  /** An embedded Proxi passes its own GraphQL runner, so that `proxi.query` and HTTP share one Apollo server. */
  graphql?: GraphqlRunner;
  /** This middleware runs before every route. */
  gate?: RequestHandler;
}

export async function createApp(services: Services, { graphql, gate }: AppOptions = {}): Promise<Express> {
  const { analyst, settings, metrics, log } = services;
  const access = new Access(settings);
  const app = express().set('etag', false);

  app.use(trackRequests(log, metrics, ROUTES), securityHeaders(), access.checkLocal);
  if (gate) app.use(gate);
  if (settings.PROXI_CORS_ORIGINS.length > 0) {
    app.use(
      cors({ origin: settings.PROXI_CORS_ORIGINS, exposedHeaders: ['ETag', 'Retry-After', 'X-Request-Id'] }),
    );
  }

  // The GraphQL route comes first, because Express would test every earlier route on each query.
  app.all('/graphql', access.checkReader, (graphql ?? (await GraphqlRunner.start(services))).route(access));
  app.get('/healthz', (_request, response) => response.json({ status: 'ok' }));
  app.get('/readyz', async (_request, response) => {
    await analyst.read(new Deadline(response, READY_WITHIN_SECONDS).signal).then(
      () => response.json({ status: 'ready' }),
      (error: unknown) => {
        // Every failure gives 503. This route needs no token, so the message reveals no details of the cause.
        const isPermanent = error instanceof ProxiError && ['STORE_REFUSED', 'SETUP'].includes(error.code);
        const failure: Failure = isPermanent
          ? {
              code: 'STORE_REFUSED',
              message: "Neo4j refuses Proxi. The server's log says why, and what to do.",
            }
          : { code: 'STORE_UNAVAILABLE', message: 'Neo4j is away, or the dataset is being loaded.' };
        sendFailure(response, failure, 503);
      },
    );
  });
  app.use(pageRouter());

  app.use(access.checkReader);
  const compressStream = compression({ filter: canStream });
  for (const name of FEED_NAMES) app.get(feedPath(name), compressStream, feedHandler(name, services));
  app.use(uploadRouter(services, access));
  app.get('/metrics', async (_request, response) => {
    response.type(metrics.registry.contentType).send(await metrics.registry.metrics());
  });

  app.use((_request, response) => {
    sendFailure(response, {
      code: 'NOT_FOUND',
      message: `No such route. There are ${[...ROUTES].join(', ')}.`,
    });
  });
  return app.use(failureHandler(settings, log));
}
