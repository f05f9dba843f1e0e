import { randomUUID } from 'node:crypto';
import type { RequestHandler, Response } from 'express';
import type { Logger } from 'pino';
import { ProxiError } from '../model/errors';
import type { Metrics } from './metrics';

const ID_HEADER = 'X-Request-Id';
/** Probes and open pages ask these routes every few seconds, which would drown the rest of the log. */
const POLLED_ROUTES = ['/healthz', '/readyz', '/dataset-upload', '/dataset-upload/status'];

export const requestIdOf = (response: Response): string | undefined => response.get(ID_HEADER);

/** Gives each request an id, and logs and measures it when it ends. */
export function trackRequests(log: Logger, metrics: Metrics, routes: Set<string>): RequestHandler {
  return (request, response, next) => {
    const started = performance.now();
    const given = request.get(ID_HEADER) ?? '';
    const requestId = /^[\w.-]{1,64}$/.test(given) ? given : randomUUID();
    // Only known routes are logged by name, because a query string or a mistyped path may hold a token.
    const route = routes.has(request.path) ? request.path : 'other';
    response.set(ID_HEADER, requestId).once('close', () => {
      const ms = performance.now() - started;
      const status = response.writableFinished ? response.statusCode : 499;
      const level =
        ['GET', 'HEAD'].includes(request.method) && POLLED_ROUTES.includes(route) ? 'debug' : 'info';
      metrics.requests.observe({ route, status }, ms / 1000);
      log[level](
        { requestId, method: request.method, route, status, ms: Math.round(ms * 10) / 10 },
        'request',
      );
    });
    next();
  };
}

const CLOSED = new ProxiError('CANCELLED', 'The connection was closed.');

/** A deadline aborts its signal when the response closes or the time is up, which cancels the request's work. */
export class Deadline {
  private controller?: AbortController;
  private reason?: ProxiError;
  private stopWaiting?: () => void;
  private timer?: NodeJS.Timeout;

  constructor(
    response: Response | null,
    private readonly seconds: number,
  ) {
    this.restart();
    if (response?.destroyed) this.end();
    else response?.once('close', this.end);
  }

  /**
   * The signal is created on first use, because creating and aborting one would be a tenth of the work for a
   * cached answer.
   */
  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.reason) this.controller.abort(this.reason);
    return this.controller.signal;
  }

  /**
   * Resolves to the promise's value, or to null if the promise rejects or the deadline passes. Only one call
   * may wait at a time.
   */
  awaitOrNull<Value>(promise: Promise<Value>): Promise<Value | null> {
    return new Promise((resolve) => {
      this.stopWaiting = () => resolve(null);
      promise.then(resolve, this.stopWaiting);
      if (this.reason) resolve(null);
    });
  }

  readonly end = (): void => this.cancel(CLOSED);

  restart(): void {
    this.pause();
    this.timer = setTimeout(() => {
      const message = `The request took longer than ${this.seconds} s (PROXI_DEADLINE_SECONDS). Ask for less at once.`;
      this.cancel(new ProxiError('DEADLINE_EXCEEDED', message));
    }, this.seconds * 1000);
  }

  cancel(reason: ProxiError): void {
    this.pause();
    this.reason ??= reason;
    this.controller?.abort(reason);
    this.stopWaiting?.();
  }

  pause(): void {
    clearTimeout(this.timer);
  }
}
