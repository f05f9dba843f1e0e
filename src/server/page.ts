import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import compression from 'compression';
import express, { type Router } from 'express';
import { packageFile } from '../runtime/package-files';

const webFile = (...parts: string[]) => packageFile('dist', 'web', ...parts);

export const assetPaths = (): string[] => readdirSync(webFile('assets')).map((name) => `/assets/${name}`);

/** Returns the hashes that the content security policy must list for the page's inline scripts to run. */
export const inlineScriptHashes = (): string[] =>
  Array.from(
    readFileSync(webFile('index.html'), 'utf8').matchAll(/<script>(.*?)<\/script>/gs),
    // A browser turns CRLF into LF before it hashes a script.
    ([, script]) => `'sha256-${createHash('sha256').update(script.replaceAll('\r', '')).digest('base64')}'`,
  );

/**
 * Serves the page, the explorer and their assets. A mount path without a trailing slash is redirected to the
 * path with one.
 */
export function pageRouter(): Router {
  return express
    .Router({ strict: true })
    .get('/graphiql/', (_request, response) => response.redirect('../graphiql'))
    .get(
      ['/', '/graphiql', '/assets/*file'],
      compression(),
      express.static(webFile(), { extensions: ['html'] }),
    );
}
