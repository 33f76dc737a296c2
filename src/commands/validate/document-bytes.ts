import { closeSync, openSync, readSync } from 'node:fs';
import type { Diagnostics } from '../../common/diagnostics.js';
import { describeFileError } from '../../load/xml-file.js';
import { STANDARD_INPUT } from './arguments.js';

/** A document, whole or in chunks that can be gone through once. */
export type DocumentBytes = Uint8Array | Iterable<Uint8Array, void>;

const CHUNK = 1 << 20;
/** A document up to this size is held whole, which allows more exact reports on misplaced elements. */
const LARGEST_HELD = 1 << 25;

function* chunksOf(descriptor: number): Generator<Uint8Array> {
  for (const buffer = Buffer.allocUnsafe(CHUNK); ;) {
    try {
      const size = readSync(descriptor, buffer);
      if (size === 0) return;
      yield Buffer.from(buffer.subarray(0, size));
    } catch (error) {
      // A pipe that does not block has nothing yet, and one on Windows ends with an error.
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function wholeIfSmall(chunks: Generator<Uint8Array>): DocumentBytes {
  const head: Uint8Array[] = [];
  for (let size = 0; size <= LARGEST_HELD; size += head.at(-1)!.length) {
    const next = chunks.next();
    if (next.done) return Buffer.concat(head);
    head.push(next.value);
  }
  return (function* () {
    while (head.length > 0) yield head.shift()!;
    yield* chunks;
  })();
}

/** What `use` makes of a file's bytes. Undefined, with an error in `diagnostics`, where they cannot be read. */
export function withBytesOf<T>(
  file: string,
  diagnostics: Diagnostics,
  use: (bytes: DocumentBytes) => T,
): T | undefined {
  let descriptor = 0;
  try {
    if (file !== STANDARD_INPUT) descriptor = openSync(file, 'r');
    return use(wholeIfSmall(chunksOf(descriptor)));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    diagnostics.error(file, `Cannot read this file: ${describeFileError(error)}`);
    return undefined;
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}
