import { bodyOf, errorIn, jsonOf, proxyError, RequestError, resultOf, send } from '../client/request';
import type { Status, UploadPolicy } from './types';

/**
 * Files are sent in parts of 1 MB, which fit the usual body limit of a proxy and arrive
 * before a server's timeout on a slow connection.
 */
const PART_BYTES = 1 << 20;

type Parameters = Record<string, string | number>;

/** An upload client sends the HTTP requests of one upload. */
export class UploadClient {
  /** The write token is kept apart from the tab's read token, so that it is sent only to the upload routes. */
  writeToken?: string;
  id?: string;

  policy = (): Promise<UploadPolicy> => this.json('GET', '');

  status = (): Promise<Status> => this.json('GET', '/status');

  post = (route: '/check' | '/import', body: object): Promise<Status> => this.json('POST', route, {}, body);

  remove = (name: string): Promise<Status> => this.json('DELETE', '/file', { name });

  badRows = async (): Promise<Blob> => bodyOf(await this.send('GET', '/bad-rows'));

  async add(name: string, file: Blob, onSent: (bytes: number) => void): Promise<Status> {
    this.id ??= (await this.json<{ id: string }>('POST', '', {}, {})).id;
    for (let offset = 0; ; offset += PART_BYTES) {
      onSent(offset);
      const part = await file
        .slice(offset, offset + PART_BYTES)
        .arrayBuffer()
        .catch(() => Promise.reject(new RequestError('BAD_FILE', `${name} could not be opened.`)));
      const status = await this.json<Status>('PUT', '/file', { name, offset, size: file.size }, part);
      if (offset + PART_BYTES >= file.size) return status;
    }
  }

  async discard(): Promise<void> {
    if (this.id === undefined) return;
    const sent = this.send('DELETE', '');
    this.id = undefined;
    await sent;
  }

  private async json<Answer>(...request: [string, string, Parameters?, object?]): Promise<Answer> {
    return jsonOf(await this.send(...request));
  }

  private async send(method: string, route: string, parameters: Parameters = {}, body?: object) {
    const query = Object.entries({ id: this.id ?? '', ...parameters }).map(([key, value]) => [
      key,
      String(value),
    ]);
    const isBytes = body instanceof ArrayBuffer;
    const response = await send(`dataset-upload${route}?${new URLSearchParams(query)}`, {
      method,
      headers: {
        ...(body && { 'Content-Type': isBytes ? 'application/octet-stream' : 'application/json' }),
        ...(this.writeToken && { Authorization: `Bearer ${this.writeToken}` }),
      },
      body: isBytes ? body : JSON.stringify(body),
      // A DELETE may be sent while the tab closes, and `keepalive` lets that request outlive the page.
      keepalive: method === 'DELETE',
    });
    if (response.ok) return response;
    throw errorIn(await resultOf(response)) ?? proxyError(response);
  }
}
