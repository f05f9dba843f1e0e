import express, { type RequestHandler } from 'express';
import { decode } from 'iconv-lite';
import { badInput } from '../model/errors';
import { checkRoundedFractions } from './exact-ids';

/** Creates an error in the form that Express's body parser uses, which `failureHandler` recognises. */
const bodyError = (status: number, type: string) => Object.assign(new Error(type), { status, type });

const textPerRequest = new WeakMap<object, string>();

/**
 * Returns the JSON text that `jsonBody` parsed, or undefined if there was no body or the embedding
 * application parsed it.
 */
export const bodyTextOf = (request: object): string | undefined => textPerRequest.get(request);

/** Parses a JSON body into `request.body`, even if the embedding application's parser has already read it. */
export function jsonBody(mostBytes: number): RequestHandler[] {
  const parser = express.json({
    limit: mostBytes,
    verify: (request, _response, bytes, charset) => textPerRequest.set(request, decode(bytes, charset)),
  });
  const finish: RequestHandler = (request, _response, next) => {
    if (Number(request.get('Content-Length')) > mostBytes) throw bodyError(413, 'entity.too.large');
    const body: unknown = request.body;
    if (request.is('json') && (typeof body === 'string' || Buffer.isBuffer(body))) {
      const text = body.toString();
      textPerRequest.set(request, text);
      request.body = parseJson(text);
    }
    request.body ??= {};
    const json = request.method === 'POST' ? textPerRequest.get(request) : urlParameter(request, 'variables');
    if (json) checkRoundedFractions(json);
    next();
  };
  return [parser, finish];
}

export const searchOf = ({ url }: { url: string }): string => /\?[^#]*/.exec(url)?.[0] ?? '';

/**
 * Reads a parameter from the URL as Apollo does, because the embedding application's parser may have filled
 * `request.query` differently.
 */
export const urlParameter = (request: { url: string }, name: string): string | null =>
  new URLSearchParams(searchOf(request)).get(name);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw bodyError(400, 'entity.parse.failed');
  }
}

/**
 * Returns the JSON body that an HTTP client would post. A bigint becomes a string, and NaN is refused because
 * JSON would turn it into null.
 */
export function requestAsJson(query: unknown, variables: unknown, operationName: unknown): string {
  if (typeof query !== 'string') throw badInput('The query must be a string.');
  if (typeof (variables ?? {}) !== 'object' || Array.isArray(variables))
    throw badInput('The variables must be an object.');
  const keepExact = (name: string, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError(`"${name}" is ${value}`);
    return typeof value === 'bigint' ? String(value) : value;
  };
  try {
    return JSON.stringify({ query, variables: variables ?? undefined, operationName }, keepExact);
  } catch (error) {
    throw badInput(`The variables cannot be written as JSON: ${(error as Error).message}.`);
  }
}
