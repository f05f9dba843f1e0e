import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { servedPaths } from '../app';
import type { ProxiHandler } from './types';

/** Express and Connect strip the mount path from `url`, and keep the full URL in `originalUrl`. */
type HostRequest = IncomingMessage & { originalUrl?: string };

/**
 * Returns a handler that serves Proxi under any path of another server. The page works there because its
 * links are relative.
 */
export function mountable(app: RequestListener, basePath?: string): ProxiHandler {
  const paths = servedPaths();
  return (hostRequest, response, next) => {
    const request = hostRequest as HostRequest;
    const url = urlInside(request, basePath);
    // A request for another route must be passed on before Proxi's app sees it, because Express changes the
    // prototype of every request that it handles.
    if (next && (url === null || !paths.has(routeOf(url)))) return next();
    if (url === null) return void (response as ServerResponse).writeHead(404).end();
    if (basePath) request.originalUrl ??= request.url;
    request.url = url;
    app(request, response as ServerResponse);
  };
}

const routeOf = (url: string) => url.split('?')[0].replace(/\/$/, '') || '/';

/**
 * Returns the part of the URL after the mount path, with a leading slash, or null if the URL is outside
 * `basePath`.
 */
function urlInside({ url = '', originalUrl = url }: HostRequest, basePath?: string): string | null {
  if (!basePath) return url.replace(/^\/?/, '/');
  const rest = originalUrl.slice(basePath.length);
  return originalUrl.startsWith(basePath) && /^([/?]|$)/.test(rest) ? rest.replace(/^\/?/, '/') : null;
}
