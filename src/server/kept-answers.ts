import type { Request } from 'express';
import type { SharedWork } from '../analysis/work/request-work';
import { type Snapshot, versionKey } from '../store/snapshot';
import { bodyTextOf } from './json-body';

/** An answer holds a complete HTTP response, ready to be sent. */
export interface HttpAnswer {
  status: number;
  headers: [name: string, value: string][];
  body: Uint8Array;
}

interface CachedAnswer extends HttpAnswer {
  version: string;
}

// These request headers are part of the cache key, because Apollo uses them to choose the answer's media type and to
// prevent CSRF.
const DECIDING_HEADERS = ['accept', 'content-type', 'apollo-require-preflight', 'x-apollo-operation-name'];

// Long answers are not cached, because a few of them would evict results that are costly to compute.
const LARGEST_SHARE_OF_CACHE = 1 / 64;

/**
 * Returns the cache key of a request. The token is not part of it, because all readers get the same answer.
 * Returns null if the embedding application parsed the body, because different bodies can then look the same:
 * 1e999 and null are both written back as null.
 */
export function answerKeyOf(request: Request): string | null {
  const { method, url, headers } = request;
  const body = method === 'GET' ? '' : bodyTextOf(request);
  if (body === undefined) return null;
  return `answer:${JSON.stringify([method, url, ...DECIDING_HEADERS.map((name) => headers[name])])}${body}`;
}

/**
 * Caches whole HTTP answers, each valid until the dataset's version changes. They are stored in the result
 * cache, so its size limit and its metric cover them.
 */
export class PerVersionAnswerCache {
  constructor(private readonly shared: Pick<SharedWork, 'results' | 'options'>) {}

  /** Returns the last answer to a request. The caller must check that the answer's version is still current. */
  find(key: string): CachedAnswer | undefined {
    return this.shared.results.find(key);
  }

  keep(key: string, snapshot: Snapshot, answer: HttpAnswer): void {
    const { results, options } = this.shared;
    if (key.length + answer.body.length > options.cacheBytes * LARGEST_SHARE_OF_CACHE) return;
    results.put(key, { ...answer, version: versionKey(snapshot) } satisfies CachedAnswer);
  }
}
