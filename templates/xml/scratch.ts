import { nativeBufferOf, type NativeBuffer } from '../native.js';

/** Working memory, addressable by byte and by word. */
export interface Scratch {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly native: NativeBuffer | undefined;
}

const SMALLEST = 1 << 17;
const LARGEST_KEPT = 1 << 21;

/** One for a document, and one for a list within it. */
const spares: Scratch[] = [];

/** Allocating costs more than reading a small document, so buffers are passed from job to job. */
export function borrowScratch(size: number): Scratch {
  const kept = spares.pop();
  if (kept !== undefined && kept.bytes.length >= size) return kept;
  const bytes = new Uint8Array(Math.max(size, SMALLEST));
  return { bytes, view: new DataView(bytes.buffer), native: nativeBufferOf(bytes) };
}

export function returnScratch(scratch: Scratch): void {
  if (scratch.bytes.length <= LARGEST_KEPT && spares.length < 2 && spares[0] !== scratch) spares.push(scratch);
}
