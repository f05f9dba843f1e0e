import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CopyFolder } from '../../../src/store/disk/copy-folder';
import { MemoryStore } from '../../../src/store/memory/memory-store';
import { byIds } from '../by-ids';
import { CLUB, scratchFolder } from '../../support/folders';
import { importInto } from '../../support/stores';

const always = async () => true;
const WITH_MAIL = {
  ...CLUB,
  'users.csv': 'id,name,mail\nann,Ann,a@example.com\nbob,Robert,secret@example.com\n',
};

async function saved(files = CLUB, change = undefined) {
  const store = new MemoryStore();
  await importInto(store, files);
  const snapshot = change ? await store.change(change) : await store.current();
  const folder = new CopyFolder(scratchFolder());
  await folder.write(snapshot, always);
  return { folder, snapshot, path: join(folder.path, 'dataset') };
}

test('gives back what was written, with its cascades in memory that workers can share', async () => {
  const { folder, snapshot } = await saved(CLUB, {
    add: {
      events: [1.5e15, 1.6e15].map((time) => ({
        user: 'zoë 🎬',
        action: 'new',
        time,
        via: 'ann',
        value: 0.1,
      })),
    },
  });
  const read = await folder.read();
  expect(byIds(read)).toEqual(byIds(snapshot));
  expect([read.stamp, read.version, read.settings]).toEqual([snapshot.stamp, 1, snapshot.settings]);
  expect(read.projection[0].time.buffer[Symbol.toStringTag]).toBe('SharedArrayBuffer');
});

test('can be read by its owner alone', async () => {
  const { folder, path } = await saved();
  expect([folder.path, path].map((each) => statSync(each).mode & 0o777)).toEqual([0o700, 0o600]);
});

test('holds nothing of a removed user', async () => {
  const words = async (change) =>
    readFileSync((await saved(WITH_MAIL, change)).path, 'latin1').match(/bob|Robert|secret/g);
  expect(await words(undefined)).toEqual(['bob', 'Robert', 'secret']);
  expect(await words({ remove: { users: ['bob'] } })).toBeNull();
  const { folder, snapshot } = await saved(WITH_MAIL, { remove: { users: ['ann'] } });
  expect(byIds(await folder.read())).toEqual(byIds(snapshot));
});

test('is refused when cut short anywhere, or with any byte changed', async () => {
  const { folder, path } = await saved();
  const whole = readFileSync(path);
  for (let at = 0; at < whole.length; at += at < whole.length - 100 ? 7 : 1) {
    writeFileSync(path, whole.subarray(0, at));
    await expect(folder.read()).rejects.toThrow('It is cut short.');
    writeFileSync(path, whole.with(at, whole[at] ^ 1));
    await expect(folder.read()).rejects.toThrow(/It is cut short|Its checksum is wrong/);
  }
});

test('is not put in place if it was deleted, or no longer wanted, while it was written', async () => {
  const { folder, snapshot, path } = await saved();
  expect(await folder.write(snapshot, async () => (folder.delete(), true))).toBe(false);
  expect(existsSync(path)).toBe(false);
  expect(await folder.write(snapshot, async () => false)).toBe(false);
  expect(readdirSync(folder.path)).toEqual([]);
});
