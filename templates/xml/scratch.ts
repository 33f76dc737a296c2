import { nativeBufferOf, type NativeBuffer } from '../native.js';

/** Working memory, addressable by byte and by word. */
export interface Scratch {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly native: NativeBuffer | undefined;
}

const SMALLEST = 1 << 17;
const LARGEST_KEPT = 1 << 21;

let spare: Scratch | undefined;

/** Allocating costs more than reading a small document, so one buffer is passed from job to job. */
export function borrowScratch(size: number): Scratch {
  const kept = spare;
  if (kept !== undefined && kept.bytes.length >= size) {
    spare = undefined;
    return kept;
  }
  const bytes = new Uint8Array(Math.max(size, SMALLEST));
  return { bytes, view: new DataView(bytes.buffer), native: nativeBufferOf(bytes) };
}

export function returnScratch(scratch: Scratch): void {
  const size = scratch.bytes.length;
  if (size <= LARGEST_KEPT && size > (spare?.bytes.length ?? 0)) spare = scratch;
}
