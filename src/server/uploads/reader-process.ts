import { fork } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import type { FolderPreview } from '../../input/preview/preview-folder';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import type { Tables } from '../../model/tables';
import { unlessAborted } from '../../runtime/abort';
import { packageFile } from '../../runtime/package-files';
import { type DatasetContents, snapshotOf } from '../../store/snapshot';
import { Assembly } from '../../store/work/pieces';
import { bytesUnder, remove } from './folder';
import { tooManyBytes, type UploadLimits } from './limits';
import type { CheckResult, Reading, ReadRequest } from './read-upload';
import type { ReaderMessage } from './reader-main';

const MEASURE_EVERY_MS = 100;
const KEPT_STDERR = 8000;

export interface ReaderOptions {
  limits: UploadLimits;
  signal: AbortSignal;
  progress: Progress;
  onPreview?: (preview: FolderPreview) => void;
}

function earlyExitError(signal: string | null, stderr: string): Error {
  if (signal !== 'SIGKILL' && !/out of memory|allocation failed/i.test(stderr))
    return new Error(`The process that reads an upload ended early. ${stderr}`);
  return new ProxiError('LIMIT_EXCEEDED', 'The server has too little memory to read these files.');
}

/**
 * Reads an upload in a child process, which cannot block or crash the server, can be killed at any point, and
 * frees all its memory when it ends.
 */
export async function readInChildProcess(
  order: ReadRequest,
  { limits, signal, progress, onPreview }: ReaderOptions,
): Promise<Reading> {
  const { work } = order.paths;
  signal.throwIfAborted();
  await remove(work);
  await mkdir(work);
  const child = fork(packageFile('dist', 'server', 'uploads', 'reader-main.js'), {
    env: { ...process.env, TMPDIR: work, TMP: work, TEMP: work },
    execArgv: process.execArgv.filter((flag) => /^--max[-_]old[-_]space[-_]size=/.test(flag)),
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const closed = new Promise((resolve) => child.once('close', resolve));
  const contents = new Assembly();
  let stderr = '';
  let watch: NodeJS.Timeout | undefined;
  child.stderr?.on('data', (text: Buffer) => (stderr = (stderr + text.toString()).slice(0, KEPT_STDERR)));

  const ending = new Promise<Extract<ReaderMessage, { findings: CheckResult }>>((resolve, reject) => {
    child.on('error', reject).once('close', (_code, killedBy) => reject(earlyExitError(killedBy, stderr)));
    child.on('message', (message: ReaderMessage) => {
      try {
        if ('piece' in message) contents.add(message.piece);
        else if ('progress' in message) progress(...message.progress);
        else if ('preview' in message) onPreview?.(message.preview);
        else resolve(message);
      } catch (cause) {
        reject(new Error('What was read of an upload could not be taken over.', { cause }));
      }
    });
    // A Parquet file's unpacked size is known only as it is read, so the size limit is enforced by watching
    // the work folder.
    const measure = (bytes: number) => bytes > limits.bytes && reject(tooManyBytes(limits));
    watch = setInterval(() => void bytesUnder(work).then(measure, reject), MEASURE_EVERY_MS);
    child.send(order);
  });
  const stop = async () => {
    clearInterval(watch);
    child.kill('SIGKILL');
    await closed;
  };
  const { findings, head, added } = await unlessAborted(ending, signal)
    .finally(stop)
    .catch(async (error: unknown) => {
      await remove(work);
      throw error;
    });
  if (added) return { findings, rows: { tables: contents.whole as Tables, added } };
  return { findings, snapshot: head && (await snapshotOf(head, contents.whole as DatasetContents)) };
}
