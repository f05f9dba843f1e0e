import type { Request } from 'express';
import type { SharedWork } from '../analysis/work/request-work';
import { type Snapshot, versionKey } from '../store/snapshot';
import { bodyTextOf } from './json-body';

/** A response as it goes out. */
export interface HttpAnswer {
  status: number;
  headers: [name: string, value: string][];
  body: Uint8Array;
}

interface KeptAnswer extends HttpAnswer {
  version: string;
}

// All that Apollo reads: to choose the answer's media type, and to refuse forged requests.
const DECIDING_HEADERS = ['accept', 'content-type', 'apollo-require-preflight', 'x-apollo-operation-name'];

// A few long answers must not push out the results that took real work.
const LARGEST_SHARE_OF_CACHE = 1 / 64;

/**
 * All of a request that its answer depends on, since whoever may read is given the same. Null if a host's
 * own parser took the body: unlike texts can parse to values that are written alike, as 1e999 and null are.
 */
export function answerKeyOf(request: Request): string | null {
  const { method, url, headers } = request;
  const body = method === 'GET' ? '' : bodyTextOf(request);
  if (body === undefined) return null;
  return `answer:${JSON.stringify([method, url, ...DECIDING_HEADERS.map((name) => headers[name])])}${body}`;
}

/** Whole answers to queries. They lie in the cache of results, so its bound and its gauge cover them. */
export class KeptAnswers {
  constructor(private readonly shared: Pick<SharedWork, 'results' | 'options'>) {}

  /** The last answer to this request. It may be given again only while its version is the current one. */
  find(key: string): KeptAnswer | undefined {
    return this.shared.results.find(key);
  }

  keep(key: string, snapshot: Snapshot, answer: HttpAnswer): void {
    const { results, options } = this.shared;
    if (key.length + answer.body.length > options.cacheBytes * LARGEST_SHARE_OF_CACHE) return;
    results.put(key, { ...answer, version: versionKey(snapshot) } satisfies KeptAnswer);
  }
}
