import { readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { until } from '../support/client';

export type UploadFiles = Record<string, string | Uint8Array | object>;

export const bytesOf = (content: UploadFiles[string]): Uint8Array =>
  ArrayBuffer.isView(content)
    ? (content as Uint8Array)
    : Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));

/** The folders of the uploads that are open in this process. */
export const uploadFolders = (): string[] =>
  readdirSync(tmpdir())
    .filter((name) => name.startsWith(`proxi-upload-${process.pid}-`))
    .map((name) => join(tmpdir(), name));

/** A notice as the page shows it, with a mark for each button. */
export const wordsOf = (notice: unknown[]): string =>
  notice.map((part) => (typeof part === 'string' ? part : '[]')).join('');

/** Does over HTTP what the page does. A refusal comes back as `error`, in the form "CODE: message". */
export class Uploader {
  id = '';

  constructor(
    readonly url: string,
    private readonly headers: Record<string, string> = {},
  ) {}

  addressOf(route: string, parameters = {}): string {
    return `${this.url}/dataset-upload${route}?${new URLSearchParams({ id: this.id, ...parameters })}`;
  }

  async call(method: string, route: string, parameters = {}, body?: object) {
    const isBytes = ArrayBuffer.isView(body);
    const response = await fetch(this.addressOf(route, parameters), {
      method,
      headers: { 'Content-Type': isBytes ? 'application/octet-stream' : 'application/json', ...this.headers },
      body: isBytes ? (body as Uint8Array<ArrayBuffer>) : JSON.stringify(body),
    });
    const { errors: [error] = [], ...answer } = JSON.parse(await response.text());
    return { ...answer, error: error && `${error.extensions.code}: ${error.message}` };
  }

  async open(files: UploadFiles = {}): Promise<this> {
    const { id, error } = await this.call('POST', '', {}, {});
    expect(error).toBeUndefined();
    this.id = id;
    for (const [name, content] of Object.entries(files))
      expect((await this.put(name, content)).error).toBeUndefined();
    return this;
  }

  put(name: string, content: UploadFiles[string], part = {}) {
    return this.call('PUT', '/file', { name, ...part }, bytesOf(content));
  }

  async check(choices = {}) {
    const started = await this.call('POST', '/check', {}, choices);
    return started.error ? started : this.outcome();
  }

  async startImport(name: string, typedName?: string) {
    const { version } = (await this.call('GET', '')).stored;
    return this.call('POST', '/import', {}, { name, replaces: { version, name: typedName } });
  }

  async import(name: string, typedName?: string) {
    const started = await this.startImport(name, typedName);
    return started.error ? started : this.outcome();
  }

  async append() {
    const started = await this.call('POST', '/import', {}, { append: true });
    return started.error ? started : this.outcome();
  }

  outcome() {
    return until(async () => {
      const status = await this.call('GET', '/status');
      return !['checking', 'importing'].includes(status.step) && status;
    }, 50);
  }
}
