import fs from 'node:fs';
import { CLUB, scratchFolder } from '../support/folders';
import { serveFromMemory } from '../support/proxi';
import { expectApiNumbers } from './api-tables';
import { LATER_CLUB, publish, readParquet } from './support';

// These tests put other systems' documented refusals in front of the real file system.

let club, later, folder, flushed;
const { platform } = process;
const failure = (code, syscall) => Object.assign(new Error(code), { code, syscall });

function refuseFlush(codeFor) {
  const { open } = fs.promises;
  jest.spyOn(fs.promises, 'open').mockImplementation(async (path, flags) => {
    const handle = await open(path, flags);
    const sync = handle.sync.bind(handle);
    const code = codeFor((await handle.stat()).isDirectory(), flags);
    handle.sync = () => (code ? Promise.reject(failure(code, 'fsync')) : (flushed.push(path), sync()));
    return handle;
  });
}

beforeAll(async () => {
  [club, later] = await Promise.all([serveFromMemory(CLUB), serveFromMemory(LATER_CLUB)]);
});
beforeEach(async () => {
  flushed = [];
  await publish(club, (folder = scratchFolder()));
});
afterEach(() => {
  jest.restoreAllMocks();
  Object.defineProperty(process, 'platform', { value: platform });
});
afterAll(() => Promise.all([club.close(), later.close()]));

test("Windows' rules: no flush of a folder or a read-only handle, and no rename over a link to a folder", async () => {
  refuseFlush((isFolder, flags) => (isFolder || flags === 'r') && 'EPERM');
  const { renameSync } = fs;
  jest.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (fs.statSync(to, { throwIfNoEntry: false })?.isDirectory()) throw failure('EPERM', 'rename');
    renameSync(from, to);
  });
  // The publisher's turn is taken by then, which on Windows would need its own programs.
  const progress = (stage) =>
    stage === 'Storing' && Object.defineProperty(process, 'platform', { value: 'win32' });
  await publish(later, folder, { progress });
  expect(flushed).toHaveLength(12);
  await expectApiNumbers(await readParquet(folder), later);
});

test('a file system that cannot flush folders takes a publication', async () => {
  refuseFlush((isFolder) => isFolder && 'EINVAL');
  await publish(later, folder);
  expect(flushed).toHaveLength(12);
  await expectApiNumbers(await readParquet(folder), later);
});

test('a flush that really fails leaves the last publication', async () => {
  refuseFlush((isFolder) => isFolder && 'EIO');
  await expect(publish(later, folder)).rejects.toThrow('EIO');
  await expectApiNumbers(await readParquet(folder), club);
});
