import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { Claims } from '../../../src/store/local/claims';
import { isRunning, newFolder, until, writeFile } from './fixtures';

function runWithClaims(folder: string, code: string) {
  const module = JSON.stringify(join(__dirname, '../../../dist/store/local/claims'));
  const script = `const claims = new (require(${module}).Claims)(process.argv[1]); ${code}`;
  return spawn(process.execPath, ['-e', script, folder]);
}

test('a claim does not pass to a later process with the same pid', () => {
  const folder = newFolder();
  const claims = new Claims(folder);
  const claim = claims.add('server');
  expect(claims.live('server')).toEqual([claim]);
  renameSync(claim.path, claim.path.replace(`-${claim.start}-`, '-earlier-'));
  expect(claims.live('server')).toEqual([]);
  const next = claims.add('server');
  expect(readdirSync(folder).map((name) => join(folder, name))).toEqual([next.path]);
});

test('a zombie has ended', async () => {
  const parent = spawn('/bin/sh', ['-c', 'sleep 0.2 & echo $!; exec sleep 60']);
  const pid = Number(String(await once(parent.stdout, 'data')));
  await until(() => !isRunning(pid));
  const stillListed = process.kill(pid, 0);
  parent.kill();
  expect(stillListed).toBe(true);
});

test('a lock holds while its process is busy, and is free as soon as that is killed', async () => {
  const folder = newFolder();
  const holder = runWithClaims(
    folder,
    "claims.tryLock(); fs.writeSync(1, 'locked'); fs.readSync(0, Buffer.alloc(1));",
  );
  await once(holder.stdout, 'data');
  const claims = new Claims(folder);
  const whileHeld = claims.tryLock();
  holder.kill('SIGKILL');
  await once(holder, 'exit');
  expect(whileHeld).toBeNull();
  expect(claims.tryLock()).toMatchObject({ pid: process.pid });
});

test('processes that count under the lock lose no step', async () => {
  const folder = newFolder();
  writeFile(join(folder, 'count'), '0');
  const count = `(async () => {
    const file = path.join(process.argv[1], 'count');
    for (let step = 0; step < 100; step++) {
      await claims.whileLocked(new AbortController().signal, async () => {
        await fs.promises.writeFile(file, String(Number(await fs.promises.readFile(file)) + 1));
      });
    }
  })()`;
  await Promise.all([1, 2, 3, 4].map(() => once(runWithClaims(folder, count), 'exit')));
  expect(readFileSync(join(folder, 'count'), 'utf8')).toBe('400');
});
