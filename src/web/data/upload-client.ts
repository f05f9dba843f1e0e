import { bodyOf, errorIn, jsonOf, proxyError, RequestError, resultOf, send } from '../client/request';
import { tabStorage } from '../client/storage';
import type { Status, UploadPolicy } from './types';

/**
 * Files are sent in parts of 1 MB, which fit the usual body limit of a proxy and arrive
 * before a server's timeout on a slow connection.
 */
const PART_BYTES = 1 << 20;
const RETRY_MS = 1000;
const POLL_TIMEOUT_MS = 20_000;
const ID_KEY = 'upload';

interface Call extends Pick<RequestInit, 'signal' | 'keepalive'> {
  parameters?: Record<string, string | number>;
  body?: object;
}

export const hasCode = (error: unknown, code: string): boolean =>
  error instanceof RequestError && error.code === code;

/** An upload client sends the HTTP requests of one upload, and repeats them while the server is out of reach. */
export class UploadClient {
  /** The write token is kept apart from the tab's read token, so that it is sent only to the upload routes. */
  writeToken?: string;
  /** The id is kept in the tab's storage, so that a reloaded page finds its upload again. */
  id = tabStorage.getItem(ID_KEY) ?? undefined;
  private stopped = new AbortController();

  constructor(private readonly onUnreachable: (error: Error) => void) {}

  /** This signal aborts at the next call of `stop`. */
  get signal(): AbortSignal {
    return this.stopped.signal;
  }

  policy = (): Promise<UploadPolicy> =>
    this.json('GET', '', { signal: AbortSignal.timeout(POLL_TIMEOUT_MS) });

  status = (): Promise<Status> =>
    this.json('GET', '/status', { signal: AbortSignal.timeout(POLL_TIMEOUT_MS) });

  post = (route: '/check' | '/import' | '/cancel', body = {}, id = this.id ?? ''): Promise<Status> =>
    this.retry(() => this.json('POST', route, { body, parameters: { id } }));

  remove = (name: string): Promise<Status> =>
    this.retry(() => this.json('DELETE', '/file', { parameters: { name } }));

  badRows = async (): Promise<Blob> => bodyOf(await this.send('GET', '/bad-rows'));

  /** Tells the server that the page is unloading. `keepalive` lets the request outlive the page. */
  leave = (): Promise<Response> => this.send('POST', '/leave', { body: {}, keepalive: true });

  async add(name: string, file: Blob, onSent: (bytes: number) => void): Promise<Status> {
    const { signal } = this;
    if (this.id === undefined) {
      this.id = (await this.retry(() => this.json<{ id: string }>('POST', '', { body: {} }))).id;
      tabStorage.setItem(ID_KEY, this.id);
    }
    for (let offset = 0; ; offset += PART_BYTES) {
      signal.throwIfAborted();
      onSent(offset);
      const body = await file
        .slice(offset, offset + PART_BYTES)
        .arrayBuffer()
        .catch(() => Promise.reject(new RequestError('BAD_FILE', `${name} could not be opened.`)));
      let attempts = 0;
      const put = () => {
        attempts++;
        return this.json<Status>('PUT', '/file', {
          parameters: { name, offset, size: file.size },
          body,
          signal,
        });
      };
      try {
        const status = await this.retry(put, signal);
        if (offset + PART_BYTES >= file.size) return status;
      } catch (error) {
        // If a connection broke in the middle of a part, the server has dropped the file and refuses the repeat.
        if (attempts > 1 && offset > 0 && hasCode(error, 'BAD_USER_INPUT'))
          return this.add(name, file, onSent);
        throw error;
      }
    }
  }

  /** Aborts the file that is being sent, and ends the waiting for an unreachable server. */
  stop(): void {
    this.stopped.abort();
    this.stopped = new AbortController();
  }

  async discard(): Promise<void> {
    const { id } = this;
    this.forget();
    if (id !== undefined)
      await this.retry(() => this.send('DELETE', '', { parameters: { id }, keepalive: true }));
  }

  forget(): void {
    this.id = undefined;
    tabStorage.removeItem(ID_KEY);
  }

  private async retry<Answer>(request: () => Promise<Answer>, signal = this.signal): Promise<Answer> {
    for (;;) {
      try {
        return await request();
      } catch (error) {
        signal.throwIfAborted();
        if (!hasCode(error, 'UNREACHABLE')) throw error;
        this.onUnreachable(error as Error);
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      signal.throwIfAborted();
    }
  }

  private async json<Answer>(method: string, route: string, call?: Call): Promise<Answer> {
    return jsonOf(await this.send(method, route, call));
  }

  private async send(method: string, route: string, { parameters, body, ...init }: Call = {}) {
    const query = Object.entries({ id: this.id ?? '', ...parameters }).map(([key, value]) => [
      key,
      String(value),
    ]);
    const isBytes = body instanceof ArrayBuffer;
    const response = await send(`dataset-upload${route}?${new URLSearchParams(query)}`, {
      ...init,
      method,
      headers: {
        ...(body && { 'Content-Type': isBytes ? 'application/octet-stream' : 'application/json' }),
        ...(this.writeToken && { Authorization: `Bearer ${this.writeToken}` }),
      },
      body: isBytes ? body : JSON.stringify(body),
    });
    if (response.ok) return response;
    throw errorIn(await resultOf(response)) ?? proxyError(response);
  }
}
