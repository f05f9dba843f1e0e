// JSON numbers become doubles, so a large id that is sent as a number can arrive as another id. Proxi refuses
// such ids instead of reading their digits from the JSON text, because the client has often rounded them
// already.
import type { ApolloServerPlugin } from '@apollo/server';
import {
  getNullableType,
  GraphQLError,
  GraphQLID,
  type GraphQLType,
  isInputObjectType,
  isListType,
  typeFromAST,
} from 'graphql';
import { badInput } from '../model/errors';

const REMEDY = 'Send ids as strings, in quotes.';

/**
 * Refuses an operation whose variables hold a numeric id above 2^53 - 1. An id written in the query text
 * keeps its digits and needs no check.
 */
export const exactIds: ApolloServerPlugin = {
  requestDidStart: () =>
    Promise.resolve({
      didResolveOperation({ schema, operation, request }) {
        for (const { variable, type } of operation?.variableDefinitions ?? []) {
          const name = variable.name.value;
          const path = pathToUnsafeId(request.variables?.[name], typeFromAST(schema, type));
          if (path === null) continue;
          const message = `The id at $${name}${path} is too large to be exact as a number. ${REMEDY}`;
          const extensions = { code: 'BAD_USER_INPUT', http: { status: 400 } };
          return Promise.reject(new GraphQLError(message, { extensions }));
        }
        return Promise.resolve();
      },
    }),
};

function pathToUnsafeId(value: unknown, given: GraphQLType | undefined): string | null {
  const type = getNullableType(given);
  if (type === GraphQLID)
    return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER ? '' : null;
  if (isListType(type)) {
    // GraphQL accepts a single value where it expects a list.
    if (!Array.isArray(value)) return pathToUnsafeId(value, type.ofType);
    for (const [at, item] of value.entries()) {
      const path = pathToUnsafeId(item, type.ofType);
      if (path !== null) return `[${at}]${path}`;
    }
  } else if (isInputObjectType(type) && typeof value === 'object' && value !== null) {
    for (const field of Object.values(type.getFields())) {
      const path = pathToUnsafeId((value as Record<string, unknown>)[field.name], field.type);
      if (path !== null) return `.${field.name}${path}`;
    }
  }
  return null;
}

// This quick test finds JSON numbers that parsing might round to an integer: those with over 15 digits, and tiny ones
// such as 1e-400.
const MAY_ROUND = /[\d.]{17}|\d[eE]-\d{3}/;
const ESCAPE_QUOTE_OR_NUMBER = /\\.|"|-?(\d+)(?:\.(\d+))?(?:[eE]([-+]?\d+))?/g;

/** Refuses a fraction such as 4503599627370497.5, which parses to a whole number and would then pass for an id. */
export function checkRoundedFractions(json: string): void {
  if (!MAY_ROUND.test(json)) return;
  let inString = false;
  for (const [token, whole, fraction = '', exponent = '0'] of json.matchAll(ESCAPE_QUOTE_OR_NUMBER)) {
    if (token === '"') inString = !inString;
    if (inString || !whole || !Number.isSafeInteger(Number(token))) continue;
    const afterPoint = (whole + fraction).slice(Math.max(0, whole.length + Number(exponent)));
    if (/[1-9]/.test(afterPoint))
      throw badInput(`The number ${token.slice(0, 40)} would be rounded to ${Number(token)}. ${REMEDY}`);
  }
}
