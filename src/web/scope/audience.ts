import type { Scope } from '../routing/route';
import { featureName } from '../text/names';

/** A clause lists feature ids, of which a followup must have at least one, all or none. */
export interface Clause {
  ids: string[];
  needs: 'any' | 'all' | 'none';
}

function attributeOf(id: string): string {
  const { side, attribute } = featureName(id);
  return `${side}.${attribute.toLowerCase()}`;
}

const byAttribute = (ids: string[]) =>
  [...new Set(ids.map(attributeOf))].map((attribute) => ids.filter((id) => attributeOf(id) === attribute));

export const clausesOf = ({ features, anyOf, noneOf }: Scope): Clause[] => [
  ...byAttribute(features).map((ids): Clause => ({ ids, needs: 'all' })),
  ...anyOf.map((ids): Clause => ({ ids, needs: 'any' })),
  ...noneOf.map((id): Clause => ({ ids: [id], needs: 'none' })),
];

/**
 * Writes clauses back into a scope. An "any" clause with one value goes into
 * `features`, so that equal audiences have equal URLs.
 */
function withClauses(scope: Scope, clauses: Clause[]): Scope {
  const needsOf = ({ ids, needs }: Clause) => (needs === 'any' && ids.length < 2 ? 'all' : needs);
  const lists = (needs: Clause['needs']) =>
    clauses.filter((clause) => needsOf(clause) === needs).map(({ ids }) => ids);
  return {
    ...scope,
    features: [...new Set(lists('all').flat())],
    anyOf: lists('any'),
    noneOf: lists('none').flat(),
  };
}

export const removeFeature = (scope: Scope, id: string): Scope =>
  withClauses(
    scope,
    clausesOf(scope).map(({ ids, needs }) => ({ ids: ids.filter((other) => other !== id), needs })),
  );

export const excludeFeature = (scope: Scope, id: string): Scope =>
  withClauses(scope, [...clausesOf(removeFeature(scope, id)), { ids: [id], needs: 'none' }]);

/**
 * Adds a feature to the scope. A second value of the same attribute is joined with "or",
 * because nobody is in two age groups at once.
 */
export function includeFeature(scope: Scope, id: string): Scope {
  const clauses = clausesOf(removeFeature(scope, id));
  const sameAttribute = clauses.find(
    ({ ids, needs }) =>
      (needs === 'any' || (needs === 'all' && ids.length === 1)) &&
      ids.every((other) => attributeOf(other) === attributeOf(id)),
  );
  const joined: Clause = { ids: [...(sameAttribute?.ids ?? []), id], needs: 'any' };
  return withClauses(
    scope,
    sameAttribute ? clauses.with(clauses.indexOf(sameAttribute), joined) : [...clauses, joined],
  );
}

/** Changes the clause at this index from "or" to "and", or back. */
export function toggleOperator(scope: Scope, at: number): Scope {
  const clauses = clausesOf(scope);
  const { ids, needs } = clauses[at];
  return withClauses(scope, clauses.with(at, { ids, needs: needs === 'any' ? 'all' : 'any' }));
}
