import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { UploadStatus } from '../src/server/uploads/upload';
import { timeImport } from './importing';
import { type Measurement, milliseconds } from './measure';
import { Served } from './served';

// The page sends parts of this size, and asks for the status this often.
const PART_BYTES = 1 << 20;
const POLL_MS = 200;

/** Does what the page does, from the first byte that is sent until the dataset is stored. */
async function upload(url: string, folder: string): Promise<void> {
  let id = '';
  async function call<Answer>(
    method: string,
    route: string,
    body?: string | Uint8Array<ArrayBuffer>,
    query = {},
  ) {
    const type = typeof body === 'string' ? 'application/json' : 'application/octet-stream';
    const address = `${url}/dataset-upload${route}?${new URLSearchParams({ id, ...query }).toString()}`;
    const response = await fetch(address, { method, body, headers: { 'Content-Type': type } });
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()) as Answer;
  }
  async function run(route: string, body: object, lastStep: UploadStatus['step']) {
    let status = await call<UploadStatus>('POST', route, JSON.stringify(body));
    while (status.step === 'checking' || status.step === 'importing')
      status = await sleep(POLL_MS).then(() => call<UploadStatus>('GET', '/status'));
    if (status.step !== lastStep || !status.findings?.totals)
      throw new Error(`The upload failed: ${JSON.stringify(status.failure ?? status.findings)}`);
  }

  ({ id } = await call<{ id: string }>('POST', '', '{}'));
  for (const name of readdirSync(folder)) {
    const bytes = readFileSync(join(folder, name));
    for (let offset = 0; offset < bytes.length; offset += PART_BYTES)
      await call('PUT', '/file', bytes.subarray(offset, offset + PART_BYTES), {
        name,
        offset,
        size: bytes.length,
      });
  }
  await run('/check', {}, 'checked');
  const { stored } = await call<{ stored: { version: string } }>('GET', '');
  await run('/import', { name: 'Uploaded', replaces: { version: stored.version } }, 'imported');
}

/** Times `proxi import` into an empty home, and then an upload of the same files to a server that holds the demo. */
export async function compareUpload(folder: string, work: string): Promise<Measurement> {
  const homes = mkdtempSync(join(work, 'upload-'));
  try {
    const imported = await timeImport(folder, join(homes, 'command'));
    const served = await Served.start([`--home=${join(homes, 'server')}`]);
    const ms = await milliseconds(() => upload(served.url, folder)).finally(() => served.stop());
    return {
      what: 'an upload: sending, the check and the import',
      ours: ms / 1000,
      beside: '`proxi import`',
      peer: imported.ms / 1000,
      unit: 's',
      atMost: 1.3,
    };
  } finally {
    rmSync(homes, { recursive: true });
  }
}
