import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  Kind,
  Lexer,
  parse,
  type SelectionSetNode,
  Source,
  TokenKind,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { ProxiError } from '../model/errors';
import { groupBy } from '../model/ordering';
import type { RuntimeSettings } from '../runtime/settings';

export const overLimit = (what: string, setting: keyof RuntimeSettings): ProxiError =>
  new ProxiError('LIMIT_EXCEEDED', `The query ${what} (${setting}).`);

export const fragmentsOf = (document: DocumentNode): Map<string, FragmentDefinitionNode> =>
  new Map(
    document.definitions
      .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
      .map((node) => [node.name.value, node]),
  );

/**
 * Returns a check that refuses a query that is too long, deep or repetitive. The check runs before Apollo,
 * because GraphQL validation takes quadratic time in repeated fields.
 */
export function queryShapeCheck(settings: RuntimeSettings): (query: unknown) => void {
  const passedUntilEvicted = new LRUCache<string, true>({
    maxSize: 1 << 20,
    sizeCalculation: (_, query) => query.length + 1,
  });
  return (query) => {
    if (typeof query !== 'string' || passedUntilEvicted.get(query)) return;
    const document = parseWithin(query, settings);
    if (document) checkSelections(document, settings);
    passedUntilEvicted.set(query, true);
  };
}

const OPENING = new Set([TokenKind.BRACE_L, TokenKind.BRACKET_L]);
const CLOSING = new Set([TokenKind.BRACE_R, TokenKind.BRACKET_R]);
// Brackets may nest this much deeper than the limit on query depth, because input values and inline fragments add
// brackets but no depth. A bound is still needed, or the parser could overflow its stack.
const SPARE_NESTING = 100;

const tooDeep = (settings: RuntimeSettings) =>
  overLimit(`is nested more than ${settings.PROXI_MAX_DEPTH} levels deep`, 'PROXI_MAX_DEPTH');

/**
 * Parses a query within the limits on tokens and nesting. Returns null for a syntax error, which Apollo
 * reports later.
 */
function parseWithin(query: string, settings: RuntimeSettings): DocumentNode | null {
  const lexer = new Lexer(new Source(query));
  try {
    for (let tokens = 1, nesting = 0; lexer.advance().kind !== TokenKind.EOF; tokens++) {
      nesting += +OPENING.has(lexer.token.kind) - +CLOSING.has(lexer.token.kind);
      if (nesting > settings.PROXI_MAX_DEPTH + SPARE_NESTING) throw tooDeep(settings);
      if (tokens > settings.PROXI_MAX_QUERY_TOKENS) {
        throw overLimit(
          `has more than ${settings.PROXI_MAX_QUERY_TOKENS} tokens; send data as variables`,
          'PROXI_MAX_QUERY_TOKENS',
        );
      }
    }
    return parse(query, { noLocation: true });
  } catch (error) {
    if (error instanceof ProxiError) throw error;
    return null;
  }
}

function checkSelections(document: DocumentNode, settings: RuntimeSettings): void {
  const { PROXI_MAX_DEPTH, PROXI_MAX_FIELDS, PROXI_MAX_REPEATS } = settings;
  const fragments = fragmentsOf(document);
  let seen = 0;

  const check = (selectionSets: SelectionSetNode[], depth: number): void => {
    if (depth > PROXI_MAX_DEPTH) throw tooDeep(settings);
    const fields: FieldNode[] = [];
    const spread = new Set<string>();
    const tooRepetitive = () =>
      overLimit(
        `merges more than ${PROXI_MAX_REPEATS} fields or fragments in one place`,
        'PROXI_MAX_REPEATS',
      );
    for (const { selections } of selectionSets) {
      for (const node of selections) {
        if (++seen > PROXI_MAX_FIELDS)
          throw overLimit(`has more than ${PROXI_MAX_FIELDS} fields`, 'PROXI_MAX_FIELDS');
        if (node.kind === Kind.FIELD) fields.push(node);
        else if (node.kind === Kind.INLINE_FRAGMENT) selectionSets.push(node.selectionSet);
        else if (!spread.has(node.name.value)) {
          if (spread.add(node.name.value).size > PROXI_MAX_REPEATS) throw tooRepetitive();
          const fragment = fragments.get(node.name.value);
          if (fragment) selectionSets.push(fragment.selectionSet);
        }
      }
    }
    for (const merged of groupBy(fields, (field) => (field.alias ?? field.name).value).values()) {
      if (merged.length > PROXI_MAX_REPEATS) throw tooRepetitive();
      const inner = merged.flatMap((field) => field.selectionSet ?? []);
      if (inner.length > 0) check(inner, depth + 1);
    }
  };

  for (const definition of document.definitions) {
    if ('selectionSet' in definition) check([definition.selectionSet], 1);
  }
}
