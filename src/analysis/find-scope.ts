import { EVERYTHING, type Scope } from '../cascades/scope';
import { badInput } from '../model/errors';
import { byText } from '../model/ordering';
import type { Micros } from '../model/tables';
import { findFeatures } from './find-by-id';
import type { RequestWork } from './work/request-work';

export interface ScopeRequest {
  features?: readonly string[] | null;
  anyOf?: readonly (readonly string[])[] | null;
  noneOf?: readonly string[] | null;
  from?: Micros | null;
  until?: Micros | null;
  maxHops?: number | null;
  withinSeconds?: number | null;
}

export async function findScope(work: RequestWork, request: ScopeRequest | null | undefined): Promise<Scope> {
  const scope = {
    features: await findFeatures(work, request?.features ?? []),
    anyOf: await findChoices(work, request?.anyOf ?? []),
    noneOf: await findFeatures(work, request?.noneOf ?? []),
    from: request?.from ?? EVERYTHING.from,
    until: request?.until ?? EVERYTHING.until,
    maxHops: request?.maxHops ?? EVERYTHING.maxHops,
    within: wholeMicros(request?.withinSeconds ?? EVERYTHING.within),
  };
  if (scope.from > scope.until) throw badInput('"from" must not be later than "until".');
  if (scope.maxHops < 1) throw badInput(`"maxHops" must be at least 1, not ${scope.maxHops}.`);
  if (scope.within < 0) throw badInput(`"withinSeconds" must be at least 0, not ${request?.withinSeconds}.`);
  return scope;
}

/** Turns the id lists of a scope's `anyOf` into sorted feature numbers, so that equal scopes get equal cache keys. */
async function findChoices(
  work: RequestWork,
  lists: readonly (readonly string[])[],
): Promise<Scope['anyOf']> {
  const choices = new Map<string, readonly number[]>();
  for (const ids of lists) {
    if (ids.length === 0) throw badInput('A list in "anyOf" must not be empty.');
    const list = await findFeatures(work, ids);
    const [first, last] = [list[0], list[list.length - 1]].map((at) => work.snapshot.dictionary.features[at]);
    if (first.attribute.side !== last.attribute.side) {
      throw badInput(
        `A list in "anyOf" must hold features of users or of actions, not both, as with "${first.id}" and "${last.id}".`,
      );
    }
    choices.set(list.join(), list);
  }
  return [...choices].sort(([a], [b]) => byText(a, b)).map(([, list]) => list);
}

/** Returns the longest delay in microseconds that is at most so many seconds. Multiplying alone can be off by one. */
export function wholeMicros(seconds: number): Micros {
  const micros = Math.round(seconds * 1e6);
  return micros / 1e6 > seconds ? micros - 1 : micros;
}
