import type {
  ApolloServerPlugin,
  GraphQLRequestContextDidResolveOperation,
  GraphQLRequestContextWillSendResponse,
} from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError, OperationTypeNode } from 'graphql';
import type { Context } from '../api/context';
import { ProxiError } from '../model/errors';
import type { RuntimeSettings } from '../runtime/settings';
import { RETRY_AFTER_SECONDS, statusOf, toFailure } from './failures';
import type { QueryCost } from './query-cost';
import { overLimit } from './query-shape';
import type { Services } from './services';

export type GraphqlServices = Pick<Services, 'analyst' | 'settings' | 'metrics' | 'log'>;

export type HttpContext = Context & {
  cost: QueryCost;
  refusalToWrite: string | null;
  requestId?: string;
  /** Plugins get a shallow copy of the context, so they report back through this nested object. */
  outcome: { isQueryWithoutErrors: boolean };
};

// The errors in a response are capped, because one cause, such as a deadline, can fail every field of a long
// page.
const MOST_ERRORS = 100;

export const tooCostly = ({ PROXI_MAX_COST }: RuntimeSettings): ProxiError =>
  overLimit(`costs more than ${PROXI_MAX_COST}; ask for smaller pages or fewer tables`, 'PROXI_MAX_COST');

/** Refuses a forbidden mutation or an operation that costs too much, before any resolver runs. */
export function admission({ settings, log }: GraphqlServices): ApolloServerPlugin<HttpContext> {
  const check = async ({
    document,
    operation,
    request,
    contextValue,
  }: GraphQLRequestContextDidResolveOperation<HttpContext>) => {
    if (!operation) return;
    const { cost, refusalToWrite } = contextValue;
    if (operation.operation === OperationTypeNode.MUTATION && refusalToWrite)
      throw new ProxiError('FORBIDDEN', refusalToWrite);
    const attributes = async () => (await contextValue.view()).snapshot.dictionary.attributes;
    await cost.estimate(document, operation, request.variables ?? {}, attributes);
    if (cost.isOverLimit) throw tooCostly(settings);
  };
  const refuse = (error: unknown) => {
    if (!(error instanceof ProxiError)) throw error;
    const { code, message } = toFailure(error, log);
    throw new GraphQLError(message, { extensions: { code, http: { status: statusOf(code) } } });
  };
  return {
    requestDidStart: () =>
      Promise.resolve({
        didResolveOperation: (request) => Promise.resolve(request).then(check).catch(refuse),
      }),
  };
}

/** Gives resolvers' errors their codes, hides internal details, and sets Retry-After when a retry may help. */
export function errorReporting({ log, metrics, settings }: GraphqlServices): ApolloServerPlugin<HttpContext> {
  const report = ({
    errors = [],
    operation,
    response,
    contextValue,
  }: GraphQLRequestContextWillSendResponse<HttpContext>) => {
    if (response.body.kind !== 'single') return;
    if (contextValue.cost.isOverLimit) {
      // Once the cost limit was passed, the resolvers returned empty lists, so the data is incomplete and
      // must not be sent.
      const { code, message } = tooCostly(settings);
      response.body.singleResult = { errors: [{ message, extensions: { code } }] };
      response.http.status = statusOf(code);
    }
    const result = response.body.singleResult;
    contextValue.outcome.isQueryWithoutErrors =
      operation?.operation === OperationTypeNode.QUERY && !result.errors;
    result.errors &&= result.errors.slice(0, MOST_ERRORS).map((formatted, at): GraphQLFormattedError => {
      if (!formatted.path) return formatted;
      const { code, message } = toFailure(unwrapResolverError(errors[at]), log, contextValue.requestId);
      return { ...formatted, message, extensions: { code } };
    });
    for (const code of new Set(result.errors?.map((error) => String(error.extensions?.code)))) {
      metrics.errors.inc({ code });
      if (statusOf(code) !== 503) continue;
      response.http.status = 503;
      response.http.headers.set('retry-after', RETRY_AFTER_SECONDS);
    }
  };
  return {
    requestDidStart: () =>
      Promise.resolve({ willSendResponse: (request) => Promise.resolve(request).then(report) }),
  };
}
