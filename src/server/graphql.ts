import {
  ApolloServer,
  type ApolloServerPlugin,
  type GraphQLRequestContextDidResolveOperation,
} from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import type { RequestHandler } from 'express';
import { GraphQLError, type GraphQLFormattedError, OperationTypeNode } from 'graphql';
import type { Logger } from 'pino';
import type { Analyst } from '../analysis/analyst';
import { Context } from '../api/context';
import { schema } from '../api/schema';
import { ProxiError } from '../errors';
import type { Access } from './access';
import { RETRY_AFTER_SECONDS, statusOf, toFailure } from './failures';
import type { Metrics } from './metrics';
import { queryCost } from './query-cost';
import { overLimit } from './query-shape';
import { Deadline, requestIdOf } from './requests';
import type { ServerSettings } from './settings';

export interface Services {
  analyst: Analyst;
  settings: ServerSettings;
  metrics: Metrics;
  log: Logger;
}

type HttpContext = Context & { refusalToWrite: string | null; requestId?: string };

/** Refuses an operation before any of it runs. */
function admission({ PROXI_MAX_COST }: ServerSettings): ApolloServerPlugin<HttpContext> {
  const check = ({
    document,
    operation,
    request,
    contextValue,
  }: GraphQLRequestContextDidResolveOperation<HttpContext>) => {
    if (!operation) return;
    if (operation.operation === OperationTypeNode.MUTATION && contextValue.refusalToWrite) {
      throw new ProxiError('FORBIDDEN', contextValue.refusalToWrite);
    }
    if (queryCost(schema, document, operation, request.variables ?? {}, PROXI_MAX_COST) > PROXI_MAX_COST) {
      throw overLimit(
        `costs more than ${PROXI_MAX_COST}; ask for smaller pages or fewer tables`,
        'PROXI_MAX_COST',
      );
    }
  };
  const refuse = (error: unknown) => {
    if (!(error instanceof ProxiError)) throw error;
    throw new GraphQLError(error.message, {
      extensions: { code: error.code, http: { status: statusOf(error.code) } },
    });
  };
  return {
    requestDidStart: () =>
      Promise.resolve({
        didResolveOperation: (request) => Promise.resolve(request).then(check).catch(refuse),
      }),
  };
}

/** Gives resolvers' errors their codes, keeps the insides of Proxi out of them, and says when to retry. */
function errorReporting({ log, metrics }: Services): ApolloServerPlugin<HttpContext> {
  return {
    requestDidStart: () =>
      Promise.resolve({
        willSendResponse({ errors, response, contextValue }) {
          const result = response.body.kind === 'single' ? response.body.singleResult : undefined;
          if (!errors || !result?.errors) return Promise.resolve();
          result.errors = result.errors.map((formatted, at): GraphQLFormattedError => {
            if (!formatted.path) return formatted;
            const { code, message } = toFailure(unwrapResolverError(errors[at]), log, contextValue.requestId);
            return { ...formatted, message, extensions: { code } };
          });
          const codes = new Set(result.errors.map((error) => String(error.extensions?.code)));
          for (const code of codes) metrics.errors.inc({ code });
          if ([...codes].some((code) => statusOf(code) === 503)) {
            response.http.status = 503;
            response.http.headers.set('retry-after', RETRY_AFTER_SECONDS);
          }
          return Promise.resolve();
        },
      }),
  };
}

export async function graphqlHandler(services: Services, access: Access): Promise<RequestHandler> {
  const { analyst, settings, log } = services;
  const apollo = new ApolloServer<HttpContext>({
    schema,
    logger: log,
    introspection: true,
    csrfPrevention: true,
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    plugins: [
      admission(settings),
      errorReporting(services),
      // Cache control would wrap every resolver, and the others would talk to Apollo's hosts.
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  return expressMiddleware(apollo, {
    context({ req, res }) {
      const context = new Context(analyst, new Deadline(res, settings.PROXI_DEADLINE_SECONDS).signal);
      res.set('Cache-Control', 'no-store');
      return Promise.resolve(
        Object.assign(context, { refusalToWrite: access.refusalToWrite(req), requestId: requestIdOf(res) }),
      );
    },
  });
}
