import { GraphQLError, GraphQLScalarType, Kind } from 'graphql';
import { formatTime, parseIsoBound } from '../model/iso-time';
import type { Micros } from '../model/tables';

export { GraphQLSafeInt as SafeInt } from 'graphql-scalars';

function parse(value: unknown): Micros {
  const time = typeof value === 'string' ? parseIsoBound(value) : null;
  if (time !== null) return time;
  throw new GraphQLError('A DateTime is ISO 8601 text, such as "2024-03-01" or "2024-03-01T09:30:00Z".', {
    extensions: { code: 'BAD_USER_INPUT' },
  });
}

// The DateTime of graphql-scalars would not do: it drops microseconds, and refuses a date without a time.
export const DateTime = new GraphQLScalarType<Micros, string>({
  name: 'DateTime',
  description:
    'A moment in ISO 8601, to the microsecond. A bare date or a time without a zone is read as UTC. Always written in UTC.',
  serialize: (time) => formatTime(time as Micros),
  parseValue: parse,
  parseLiteral: (node) => parse(node.kind === Kind.STRING ? node.value : null),
});
