import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { fixture, parquetOf } from '../input/sources/parquet-files';
import { workbook, zipped } from '../input/workbooks';
import { until } from '../support/client';
import { startServe } from '../support/command';
import { CLUB, folderOf, scratchFolder } from '../support/folders';
import { startProxi } from '../support/proxi';
import { importInto } from '../support/stores';
import { Uploader, uploadFolders } from './uploader';

const MB = 2 ** 20;
const LARGE = 'a,b\n'.repeat(MB / 2);
const TOO_LARGE =
  'LIMIT_EXCEEDED: The files, unpacked, come to more than the limit of 1 MB (PROXI_MAX_UPLOAD_MB).';

let proxi;

async function start(limits = {}) {
  const store = new MemoryStore();
  await importInto(store, CLUB);
  proxi = await startProxi(store, { PROXI_MAX_UPLOAD_MB: '1' }, limits);
  return new Uploader(proxi.url).open();
}

const contents = () => readdirSync(uploadFolders()[0], { recursive: true }).sort();

afterEach(async () => {
  await proxi?.close();
  proxi = undefined;
  expect(uploadFolders()).toEqual([]);
});

test('the limit holds for what is unpacked, and a refused file leaves nothing', async () => {
  const upload = await start();
  const tooLarge = {
    'plain.csv': LARGE,
    'packed.csv.gz': gzipSync(LARGE),
    'folder.zip': zipped({ 'log.csv': LARGE, 'follows.csv': 'a' }),
    'one.zip': zipped({ 'log.csv': LARGE }),
    'nested.zip': zipped({ 'log.zip': zipped({ 'log.csv.gz': gzipSync(LARGE) }), 'follows.csv': 'a' }),
    'book.xlsx': workbook({ log: [[LARGE]] }),
  };
  for (const [name, content] of Object.entries(tooLarge))
    expect([name, (await upload.put(name, content)).error]).toEqual([name, TOO_LARGE]);
  expect(contents()).toEqual(['files']);
});

test('the limit is for all files together, and a file that is replaced or removed frees its room', async () => {
  const upload = await start();
  const most = randomBytes(0.75 * MB).fill('a', 0, 8);
  expect((await upload.put('a.csv', most)).names).toEqual(['a.csv']);
  expect((await upload.put('b.csv', 'x', { size: most.length })).error).toBe(TOO_LARGE);
  expect((await upload.put('a.csv', most)).error).toBeUndefined();
  await upload.call('DELETE', '/file', { name: 'a.csv' });
  expect((await upload.put('b.csv', most)).names).toEqual(['b.csv']);
});

test('a zip that understates its sizes is refused', async () => {
  const upload = await start();
  const zip = Buffer.from(zipped({ 'log.csv': LARGE, 'follows.csv': 'a' }));
  zip.writeUInt32LE(10, zip.indexOf('PK\x01\x02') + 24);
  expect((await upload.put('a.zip', zip)).error).toMatch(/^BAD_FILE: a.zip: The zip file is damaged/);
  expect(contents()).toEqual(['files']);
});

test('a zip as Dropbox makes them is unpacked, and one with another compression is named', async () => {
  const upload = await start();
  const dropbox = zipped({ '/': '', 'log.csv': 'a', 'follows.csv': 'b' });
  expect((await upload.put('a.zip', dropbox)).names.sort()).toEqual(['follows.csv', 'log.csv']);
  expect((await upload.put('b.zip', fixture('bzip2.zip'))).error).toBe(
    'BAD_FILE: b.zip: The zip file is packed with bzip2, which Proxi cannot unpack. Unpack it first.',
  );
});

test('Parquet that unpacks to more than the limit is stopped', async () => {
  const upload = await start();
  const rows = `SELECT 'ann' AS user, repeat('a', 100) AS action, '2024-01-01' AS time, 'bob' AS via FROM range(2000000)`;
  await upload.put('log.parquet', await parquetOf(rows));
  const { failure } = await upload.check();
  expect(`${failure.code}: ${failure.message}`).toBe(TOO_LARGE);
  expect(contents()).toEqual(['files', 'files/log.parquet']);
});

test('files and open uploads are limited in number', async () => {
  const upload = await start({ files: 2, openUploads: 2 });
  expect((await upload.put('a.zip', zipped({ a: '1', b: '2', c: '3' }))).error).toContain('at most 2 files');
  await new Uploader(proxi.url).open();
  expect((await upload.call('POST', '', {}, {})).error).toMatch(/^BUSY: 2 uploads are open/);
  await upload.call('DELETE', '');
  expect((await upload.call('POST', '', {}, {})).id).toBeDefined();
});

test('unsafe names are refused, and links are passed over', async () => {
  const upload = await start();
  for (const name of [
    '../a.csv',
    '/a.csv',
    'a/../../b.csv',
    '..\\a.csv',
    'a\0.csv',
    '',
    'dataset.json/a',
    'a'.repeat(300),
  ])
    expect((await upload.put(name, 'a')).error).toContain('A file cannot be called');
  expect((await upload.put('a.zip', zipped({ '../a.csv': 'a', 'b.csv': 'b' }))).error).toContain('unsafe');
  const text = Uint8Array.from(Buffer.from('b.csv'));
  const linked = zipSync({ 'link.csv': [text, { os: 3, attrs: 0o120777 << 16 }], 'b.csv': text });
  expect((await upload.put('a.zip', linked)).names).toEqual(['b.csv']);
  expect((await upload.put('b.csv/c.csv', 'a')).error).toContain('cannot share a name');
  expect(contents()).toEqual(['files', 'files/b.csv']);
  expect(statSync(uploadFolders()[0]).mode & 0o077).toBe(0);
});

test('a file may come in parts, and counts only once it is whole', async () => {
  const upload = await start();
  expect((await upload.put('a.csv', 'x,y\n', { size: 8 })).names).toEqual([]);
  expect((await upload.put('a.csv', '2\n', { size: 8, offset: 6 })).error).toContain(
    'A part of "a.csv" is missing',
  );
  await upload.put('a.csv', 'x,y\n', { size: 8 });
  await upload.put('a.csv', '1,2\n', { size: 8, offset: 4 });
  expect((await upload.check()).preview.files[0].rows).toEqual([['1', '2']]);
});

test('a dropped connection leaves nothing of its file', async () => {
  const upload = await start();
  const sending = request(upload.addressOf('/file', { name: 'a.csv' }), { method: 'PUT' });
  const hungUp = new Promise((resolve) => sending.on('error', resolve));
  sending.write('a,b\n');
  await until(() => contents().includes('arriving'));
  sending.destroy();
  await hungUp;
  await until(() => contents().length === 1);
  expect((await upload.put('b.csv', 'a')).names).toEqual(['b.csv']);
  expect(proxi.logs.join()).not.toContain('request failed');
});

test('an upload is removed when it is discarded during a check, and when it is left alone', async () => {
  const upload = await start({ idleSeconds: 2 });
  await upload.put('log.csv', CLUB['log.csv']);
  await upload.call('POST', '/check', {}, {});
  await upload.call('DELETE', '');
  expect(uploadFolders()).toEqual([]);
  await upload.open();
  await until(() => uploadFolders().length === 0);
  expect((await upload.check()).error).toMatch(/^UNKNOWN_ID: The upload has ended/);
});

test('an upload whose page was closed ends soon, and makes room at once if room is short', async () => {
  const first = await start({ openUploads: 1 });
  await first.call('POST', '/leave', {}, {});
  await new Uploader(proxi.url).open();
  expect((await first.check()).error).toMatch(/^UNKNOWN_ID: The upload has ended/);
  await proxi.close();

  await (await start({ leftSeconds: 0 })).call('POST', '/leave', {}, {});
  await until(() => uploadFolders().length === 0);
});

test("a killed server's uploads are removed at the next start, and a live one's are not", async () => {
  const TMPDIR = scratchFolder();
  const serve = () => startServe([folderOf(CLUB), '--store=memory'], { TMPDIR });
  const killed = await serve();
  await new Uploader(killed.url).open(CLUB);
  const left = join(TMPDIR, readdirSync(TMPDIR)[0]);
  const other = await serve();
  await new Uploader(other.url).open(CLUB);
  await killed.stop('SIGKILL');
  expect(existsSync(left)).toBe(true);
  await (await serve()).stop();
  expect([existsSync(left), readdirSync(TMPDIR).length]).toEqual([false, 1]);
  await other.stop();
  expect(readdirSync(TMPDIR)).toEqual([]);
});
