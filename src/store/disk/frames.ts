import { createHash, type Hash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { deserialize, serialize } from 'node:v8';

// The disk copy is a sequence of frames. Each frame holds a length, a value serialised by V8, and a SHA-256 digest of
// all the values so far. A value is used only after its digest has been checked.
const LENGTH_BYTES = 4;
const DIGEST_BYTES = 32;
const BYTES_PER_WRITE = 1 << 20;

const digestAfter = (hash: Hash, body: Uint8Array) => hash.update(body).copy().digest();

/** Writes values, none of them null, so that `readFrames` gives them back. */
export async function writeFrames(file: FileHandle, values: Iterable<unknown>): Promise<void> {
  const hash = createHash('sha256');
  let waiting: Buffer[] = [];
  let waitingBytes = 0;
  const add = (value: unknown) => {
    const [length, body] = [Buffer.alloc(LENGTH_BYTES), serialize(value)];
    length.writeUInt32LE(body.length);
    waiting.push(length, body, digestAfter(hash, body));
    waitingBytes += body.length;
  };
  for (const value of values) {
    add(value);
    if (waitingBytes < BYTES_PER_WRITE) continue;
    await file.writeFile(Buffer.concat(waiting));
    [waiting, waitingBytes] = [[], 0];
  }
  // A final null marks the end, so that a file cut between two frames is not taken for whole.
  add(null);
  await file.writeFile(Buffer.concat(waiting));
}

export interface Frame {
  /** The value's typed arrays are valid only until the next frame is read. */
  value: unknown;
  shareRead: number;
}

/** Reads synchronously, because a frame is small and a trip through the thread pool would cost more than the read. */
export function* readFrames(path: string): Generator<Frame, void> {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const hash = createHash('sha256');
    let scratch = Buffer.alloc(0);
    let position = 0;
    const take = (bytes: number) => {
      if (bytes > size - position) throw new Error('It is cut short.');
      if (bytes > scratch.length) scratch = Buffer.alloc(bytes);
      position += readSync(file, scratch, 0, bytes, position);
      return scratch.subarray(0, bytes);
    };
    for (;;) {
      const frame = take(take(LENGTH_BYTES).readUInt32LE() + DIGEST_BYTES);
      const body = frame.subarray(0, -DIGEST_BYTES);
      if (!digestAfter(hash, body).equals(frame.subarray(-DIGEST_BYTES)))
        throw new Error('Its checksum is wrong.');
      const value: unknown = deserialize(body);
      if (value === null) return;
      yield { value, shareRead: position / size };
    }
  } finally {
    closeSync(file);
  }
}
