import { isMap, isSharedArrayBuffer, isTypedArray } from 'node:util/types';
import { sharedBuffer } from '../../runtime/shared-memory';
import { ITEMS_PER_STEP } from '../../runtime/turns';

const BYTES_PER_PIECE = 256 << 10;
const VIEWS = { Uint8Array, Uint16Array, Uint32Array, Int32Array, Float64Array };

type Path = (string | number)[];

/**
 * A large value is sent or saved as a series of small pieces, so that handling one never blocks the event loop for
 * long.
 */
export type Piece =
  | { path: Path; value: unknown }
  | { path: Path; items: unknown[] }
  | { path: Path; view: keyof typeof VIEWS; buffer: number; byteOffset: number; length: number }
  | { byteLength: number; isShared: boolean }
  | { bytes: Uint8Array; from: number };

/**
 * Cuts a tree of objects, maps, lists and typed arrays into pieces, to be sent to another process or written to disk.
 */
export function* piecesOf(
  value: unknown,
  path: Path = [],
  sent = new Map<object, number>(),
): Generator<Piece> {
  if (isTypedArray(value)) {
    const { buffer, byteOffset, length } = value;
    if (!sent.has(buffer)) {
      sent.set(buffer, sent.size);
      yield { byteLength: buffer.byteLength, isShared: isSharedArrayBuffer(buffer) };
      for (let from = 0; from < buffer.byteLength; from += BYTES_PER_PIECE)
        yield { bytes: new Uint8Array(buffer).slice(from, from + BYTES_PER_PIECE), from };
    }
    const view = value[Symbol.toStringTag] as keyof typeof VIEWS;
    yield { path, view, buffer: sent.get(buffer) ?? 0, byteOffset, length };
  } else if (typeof value !== 'object' || value === null) {
    yield { path, value };
  } else if (Array.isArray(value) && value.every((item) => item === null || typeof item !== 'object')) {
    yield { path, value: [] };
    for (let from = 0; from < value.length; from += ITEMS_PER_STEP)
      yield { path, items: value.slice(from, from + ITEMS_PER_STEP) };
  } else {
    yield { path, value: isMap(value) ? new Map() : Array.isArray(value) ? [] : {} };
    const entries = isMap(value) ? (value as Map<string, unknown>) : Object.entries(value);
    for (const [key, item] of entries) yield* piecesOf(item, [...path, key], sent);
  }
}

/** Rebuilds a value from its pieces. An array that was in shared memory is put in shared memory again. */
export class Assembly {
  private readonly top = { whole: undefined as unknown };
  private readonly buffers: ArrayBufferLike[] = [];

  get whole(): unknown {
    return this.top.whole;
  }

  add(piece: Piece): void {
    const { buffers } = this;
    if ('byteLength' in piece)
      buffers.push(piece.isShared ? sharedBuffer(piece.byteLength) : new ArrayBuffer(piece.byteLength));
    else if ('bytes' in piece) new Uint8Array(buffers[buffers.length - 1]).set(piece.bytes, piece.from);
    else if ('items' in piece) (this.at(['whole', ...piece.path]) as unknown[]).push(...piece.items);
    else if ('value' in piece) this.put(piece.path, piece.value);
    else {
      const { path, view, buffer, byteOffset, length } = piece;
      this.put(path, new VIEWS[view](buffers[buffer] as ArrayBuffer, byteOffset, length));
    }
  }

  private at(path: Path): object {
    return path.reduce<object>(
      (parent, key) => (isMap(parent) ? parent.get(key) : Reflect.get(parent, key)) as object,
      this.top,
    );
  }

  private put(path: Path, value: unknown): void {
    const parent = this.at(['whole', ...path].slice(0, -1));
    const key = path.at(-1) ?? 'whole';
    if (isMap(parent)) parent.set(key, value);
    else Reflect.set(parent, key, value);
  }
}
