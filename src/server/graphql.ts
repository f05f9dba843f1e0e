import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { Request, RequestHandler, Response } from 'express';
import type { FieldNode } from 'graphql';
import { Context } from '../api/context';
import { schema } from '../api/schema';
import { type Snapshot, versionKey } from '../store/snapshot';
import type { Access } from './access';
import { askApollo, sendAnswer } from './apollo-http';
import { exactIds } from './exact-ids';
import { failureBody, toFailure, tooLargeFailure } from './failures';
import {
  admission,
  errorReporting,
  type GraphqlServices,
  type HttpContext,
  tooCostly,
} from './graphql-plugins';
import { jsonBody, requestAsJson, urlParameter } from './json-body';
import { answerKeyOf, type HttpAnswer, PerVersionAnswerCache } from './kept-answers';
import { QueryCost } from './query-cost';
import { queryShapeCheck } from './query-shape';
import { Deadline, requestIdOf } from './requests';

/** Runs GraphQL operations under the same limits, whether they come over HTTP or from the library's `query`. */
export class GraphqlRunner {
  private readonly checkShape: (query: unknown) => void;
  private readonly answers: PerVersionAnswerCache;

  private constructor(
    private readonly apollo: ApolloServer<HttpContext>,
    private readonly services: GraphqlServices,
  ) {
    this.checkShape = queryShapeCheck(services.settings);
    this.answers = new PerVersionAnswerCache(services.analyst);
  }

  static async start(services: GraphqlServices): Promise<GraphqlRunner> {
    const apollo = new ApolloServer<HttpContext>({
      schema,
      logger: services.log,
      introspection: true,
      csrfPrevention: true,
      persistedQueries: false,
      includeStacktraceInErrorResponses: false,
      stopOnTerminationSignals: false,
      plugins: [
        exactIds,
        admission(services),
        errorReporting(services),
        // The cache control plugin would slow every resolver, and the other plugins would contact Apollo's
        // servers.
        ApolloServerPluginCacheControlDisabled(),
        ApolloServerPluginInlineTraceDisabled(),
        ApolloServerPluginLandingPageDisabled(),
        ApolloServerPluginSchemaReportingDisabled(),
        ApolloServerPluginUsageReportingDisabled(),
      ],
    });
    await apollo.start();
    return new GraphqlRunner(apollo, services);
  }

  route(access: Access): RequestHandler[] {
    const { settings } = this.services;
    const execute: RequestHandler = async (request, response) => {
      this.checkShape(
        request.method === 'POST'
          ? (request.body as { query?: unknown }).query
          : urlParameter(request, 'query'),
      );
      sendAnswer(response, await this.answer(request, response, access));
    };
    return [...jsonBody(settings.PROXI_MAX_BODY_BYTES), execute];
  }

  /**
   * Runs an operation without HTTP. The request and the answer still pass through JSON, so that values such
   * as dates behave as they do over HTTP.
   */
  async run(query: string, variables?: object | null, operationName?: string): Promise<unknown> {
    const { settings, log } = this.services;
    const deadline = new Deadline(null, settings.PROXI_DEADLINE_SECONDS);
    try {
      const json = requestAsJson(query, variables, operationName);
      if (Buffer.byteLength(json) > settings.PROXI_MAX_BODY_BYTES)
        return failureBody(tooLargeFailure(settings));
      this.checkShape(query);
      const { body } = await this.apollo.executeOperation(JSON.parse(json) as { query: string }, {
        contextValue: this.contextOf(deadline, null),
      });
      if (body.kind !== 'single')
        throw new Error('An answer came in parts, which this schema never asks for.');
      return JSON.parse(JSON.stringify(body.singleResult));
    } catch (error) {
      return failureBody(toFailure(error, log));
    } finally {
      deadline.end();
    }
  }

  private async answer(request: Request, response: Response, access: Access): Promise<HttpAnswer> {
    const { analyst, settings } = this.services;
    const deadline = new Deadline(response, settings.PROXI_DEADLINE_SECONDS);
    const key = answerKeyOf(request);
    const kept = key && this.answers.find(key);
    let current;
    if (kept) {
      current = analyst.store.current();
      // If reading the dataset's version fails, the cached answer is skipped. The query then runs, meets the same
      // failure and reports it as a normal GraphQL error.
      const snapshot = await deadline.awaitOrNull(current);
      if (snapshot && versionKey(snapshot) === kept.version) return kept;
    }
    const context = this.contextOf(deadline, access.refusalToWrite(request), requestIdOf(response), current);
    const answer = await askApollo(this.apollo, request, context);
    // An answer that read no data, such as introspection, is not cached, because a cache hit asks Neo4j for
    // the version and introspection must work without Neo4j.
    if (key && answer.status === 200 && context.outcome.isQueryWithoutErrors && context.usedView)
      this.answers.keep(key, (await context.usedView).snapshot, answer);
    return answer;
  }

  private contextOf(
    deadline: Deadline,
    refusalToWrite: string | null,
    requestId?: string,
    current?: Promise<Snapshot>,
  ): HttpContext {
    const { analyst, settings } = this.services;
    const cost = new QueryCost(schema, settings.PROXI_MAX_COST);
    const chargeForList = (field: readonly FieldNode[], length: number) => {
      if (!cost.spend(field, length) && !deadline.signal.aborted) deadline.cancel(tooCostly(settings));
      return !cost.isOverLimit;
    };
    return Object.assign(new Context(analyst, deadline.signal, chargeForList, current), {
      cost,
      refusalToWrite,
      requestId,
      outcome: { isQueryWithoutErrors: false },
    });
  }
}
