import { initGraphQLTada } from 'gql.tada';
import type { introspection } from '../../../dist/web/schema';

/** Parses a query, and infers the types of its result and variables from the schema's types, which the build writes. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; SafeInt: number };
}>();
