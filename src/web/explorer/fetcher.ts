import type { GraphiQLProps } from 'graphiql';
import { post } from '../client/request';

/**
 * Just after the user switches tabs, GraphiQL sends the new tab's query with the previous tab's operation name. This
 * test detects such a stale name.
 */
const isNamedIn = (query: string, operationName: string) =>
  new RegExp(`\\b(query|mutation)\\s+${operationName}\\b`).test(query.replace(/#.*/g, ''));

export const fetcher: GraphiQLProps['fetcher'] = ({ operationName, ...request }, options) =>
  post(
    operationName && isNamedIn(request.query, operationName) ? { ...request, operationName } : request,
    undefined,
    options?.headers,
  );
