import { createHash, timingSafeEqual } from 'node:crypto';
import { isIPv4 } from 'node:net';
import type { Request, RequestHandler } from 'express';
import { ProxiError } from '../model/errors';
import type { RuntimeSettings } from '../runtime/settings';

const isLoopback = (host: string) =>
  ['localhost', '::1', '[::1]'].includes(host.toLowerCase()) || (isIPv4(host) && host.startsWith('127.'));

/**
 * Tells whether a request arrived on a loopback address or a Unix socket. The socket is checked because a remote client
 * can forge "Host: localhost", and an application that embeds Proxi may listen on a public address.
 */
const cameOverLoopback = ({ socket }: Request) =>
  isLoopback(socket.localAddress?.replace(/^::ffff:/, '') ?? (socket.destroyed ? '' : 'localhost'));

const PROXY_HEADER =
  /^(via|cdn-loop|(x-)?(original-)?forwarded(-.+)?|x-original-ur[il]|x-envoy-.+|.+-(real|client|connecting)-ip)$/;

function signOfProxy({ headers, httpVersion }: Request): string | null {
  const header = Object.keys(headers).find((name) => PROXY_HEADER.test(name));
  if (header) return `has the header ${header}`;
  // By default, nginx before 1.29.7 adds no forwarding header, and shows only by sending HTTP/1.0 with "Connection:
  // close". Real HTTP/1.0 clients, such as ApacheBench, have no reason to send that header.
  const isLikeNginx = httpVersion === '1.0' && headers.connection === 'close';
  return isLikeNginx ? 'uses HTTP/1.0 with "Connection: close"' : null;
}

// Tokens are compared as digests of equal length, so that the time taken does not reveal a token's length.
const digest = (text: string) => createHash('sha256').update(text).digest();

const matches = (given: string | undefined, token: string | undefined) =>
  given !== undefined && token !== undefined && timingSafeEqual(digest(given), digest(token));

function tokenInHeader(request: Request): string | undefined {
  const [, scheme, credentials] = /^(bearer|basic) +(\S+)$/i.exec(request.get('Authorization') ?? '') ?? [];
  if (scheme?.toLowerCase() !== 'basic') return credentials;
  const login = Buffer.from(credentials, 'base64').toString();
  return login.slice(login.indexOf(':') + 1);
}

/**
 * Decides who may read and who may change data. With no token, everyone on this machine may do both, and
 * nobody else may do either.
 */
export class Access {
  private readonly readToken?: string;
  private readonly writeToken?: string;
  private readonly isOpen: boolean;
  /** These are the host names of proxies that do their own authentication. */
  private readonly proxyHosts: string[];

  constructor(settings: RuntimeSettings) {
    this.readToken = settings.PROXI_READ_TOKEN;
    this.writeToken = settings.PROXI_WRITE_TOKEN;
    this.isOpen = !this.readToken && !this.writeToken;
    this.proxyHosts = settings.PROXI_AUTH_PROXY_HOSTS.map((host) => host.toLowerCase());
  }

  checkAddress(host: string): void {
    if (!this.isOpen || isLoopback(host)) return;
    throw new ProxiError(
      'SETUP',
      `Proxi will not listen on ${host} without a token. Set PROXI_READ_TOKEN, or leave out --host.`,
    );
  }

  /** A server with no token refuses every request that may have come from another machine. */
  readonly checkLocal: RequestHandler = (request, _response, next) => {
    if (!this.isOpen) return next();
    const sign = this.proxyHosts.length === 0 && signOfProxy(request);
    if (sign) {
      throw new ProxiError(
        'FORBIDDEN',
        `This request ${sign}, which is a sign of a proxy, and without a token Proxi answers only its own machine. ` +
          'Set PROXI_READ_TOKEN. If the proxy has a login of its own, set PROXI_AUTH_PROXY_HOSTS to its host name instead.',
      );
    }
    // The Host header is checked too, because a hostile web page can point its own domain at this machine (DNS
    // rebinding), and its requests then come from the local browser.
    const host = request.hostname?.toLowerCase() ?? '';
    if ((isLoopback(host) || this.proxyHosts.includes(host)) && cameOverLoopback(request)) return next();
    throw new ProxiError(
      'FORBIDDEN',
      'Without a token, Proxi answers only as localhost. Set PROXI_READ_TOKEN to use another host name. ' +
        'For a proxy on this machine that has a login of its own, list the name in PROXI_AUTH_PROXY_HOSTS instead.',
    );
  };

  readonly checkReader: RequestHandler = (request, response, next) => {
    if (this.isOpen) return next();
    const isFeed = request.path.startsWith('/csv/');
    const inHeader = tokenInHeader(request);
    const inUrl = isFeed && typeof request.query.token === 'string' ? request.query.token : undefined;
    const valid = [
      matches(inHeader, this.readToken),
      matches(inHeader, this.writeToken),
      matches(inUrl, this.readToken),
    ];
    if (valid.includes(true)) return next();
    // BI tools send their login only after a Basic challenge. Other routes send a Bearer challenge, because
    // Basic would open the browser's login box instead of the page's token prompt.
    response.set('WWW-Authenticate', `${isFeed ? 'Basic' : 'Bearer'} realm="Proxi"`);
    throw new ProxiError(
      'UNAUTHENTICATED',
      'This server needs a valid token, as a Bearer token or as the Basic password.',
    );
  };

  get hasWriteToken(): boolean {
    return this.writeToken !== undefined;
  }

  /** Returns the reason why the request may not change data, or null if it may. */
  refusalToWrite(request: Request): string | null {
    if (this.isOpen || matches(tokenInHeader(request), this.writeToken)) return null;
    return this.writeToken
      ? 'Changes need the write token.'
      : 'Changes are off on this server. Set PROXI_WRITE_TOKEN to allow them.';
  }
}
