import type { RequestHandler, Response } from 'express';
import { ProxiError } from '../../model/errors';

/**
 * Tracks open requests, so that an embedded Proxi, which has no HTTP server of its own, can wait for them
 * when it closes.
 */
export class OpenRequests {
  private readonly work = new Set<Promise<unknown>>();
  private readonly responses = new Set<Response>();
  private isFinishing = false;

  track<Result>(promise: Promise<Result>): Promise<Result> {
    this.work.add(promise);
    return promise.finally(() => this.work.delete(promise));
  }

  /** Tracks an HTTP request, or refuses it once `finish` has been called. */
  readonly gate: RequestHandler = (_request, response, next) => {
    if (this.isFinishing) throw new ProxiError('CANCELLED', 'Proxi has been closed.');
    // The client may have left while the application's own middleware ran, and then no "close" event will
    // follow.
    if (response.destroyed) return;
    this.responses.add(response);
    const closed = new Promise((resolve) => response.once('close', resolve));
    void this.track(closed).then(() => this.responses.delete(response));
    next();
  };

  /**
   * Waits for all open requests. An HTTP response is cut off after `graceSeconds`, and a direct query ends at
   * its own deadline.
   */
  async finish(graceSeconds: number): Promise<void> {
    this.isFinishing = true;
    const timer = setTimeout(() => this.responses.forEach((open) => open.destroy()), graceSeconds * 1000);
    await Promise.allSettled(this.work);
    clearTimeout(timer);
  }
}
